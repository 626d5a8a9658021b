//! A small matrix of multi-word numbers that is multiplied in place by matrices of words.

use bandex_core::Integer;

/// Writes the identity matrix.
#[inline(always)]
pub fn set_identity(entries: &mut [i64], order: usize) {
    entries[..order * order].fill(0);
    (0..order).for_each(|i| entries[i * (order + 1)] = 1);
}

/// A square matrix as a sum of 2^(64 k) times matrices of signed words, each column after column.
pub struct LongMatrix {
    digits: Vec<i64>,
    carries: Vec<i64>,
}

impl LongMatrix {
    pub fn identity(order: usize) -> Self {
        let mut digits = vec![0; order * order];
        set_identity(&mut digits, order);
        Self { digits, carries: vec![0; order * order] }
    }

    pub fn length(&self) -> usize {
        self.digits.len() / self.carries.len()
    }

    /// `self = words self`. Each row of `words` adds up to at most 2^62 in size, so a sum of
    /// products is at most 2^125 and a carry below 2^62.
    #[inline(always)]
    pub fn multiply_by(&mut self, order: usize, words: &[i64], spare: &mut [i64]) {
        let size = order * order;
        let (words, carries, old) = (&words[..size], &mut self.carries[..size], &mut spare[..size]);
        carries.fill(0);
        for digits in self.digits.chunks_exact_mut(size) {
            old.copy_from_slice(digits);
            for column in 0..order {
                for row in 0..order {
                    let at = column * order + row;
                    let products = (0..order).map(|k| {
                        i128::from(words[row * order + k]) * i128::from(old[column * order + k])
                    });
                    let sum = products.sum::<i128>() + i128::from(carries[at]);
                    digits[at] = sum as i64;
                    carries[at] = (sum >> 64) as i64 - (digits[at] >> 63);
                }
            }
        }
        if carries.iter().any(|&carry| carry != 0) {
            self.digits.extend_from_slice(carries);
        }
    }

    /// Row after row.
    pub fn into_integers(self, order: usize) -> Vec<Integer> {
        let entry = |at: usize| {
            let digits =
                self.digits[at % order * order + at / order..].iter().step_by(order * order);
            let (mut limbs, mut borrow) = (Vec::with_capacity(self.length() + 1), 0);
            for &digit in digits {
                let sum = i128::from(digit) + borrow;
                limbs.push(sum as u64);
                borrow = sum >> 64;
            }
            limbs.push(borrow as u64);
            Integer::from_owned_twos_complement_limbs_asc(limbs)
        };
        (0..order * order).map(entry).collect()
    }
}
