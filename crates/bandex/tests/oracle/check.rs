//! Reports, against errors worked out from the dense reference.

use bandex::io::Reading;
use bandex::oracle::{Candidate, Gate, Report, Verdict};
use bandex::{Error, Matrix, Rounding, Scalar};
use bandex_reference::strategies::{any_band, pick, systems, vec};
use bandex_reference::{BigRational, Dense, Entries, check as for_all, from_scalar, to_scalar};

use crate::parse;

fn exact(float: f64) -> BigRational {
    from_scalar(&float.try_into().unwrap())
}

fn nearest(value: &BigRational) -> f64 {
    Rounding::F64.round(&to_scalar(value)).unwrap().to_f64().unwrap()
}

fn abs(value: BigRational) -> BigRational {
    value.clone().max(-value)
}

/// The gap between floats at a value, from the float at or below its size.
fn gap(value: &BigRational) -> BigRational {
    let (size, float) = (abs(value.clone()), nearest(value).abs());
    let below = if exact(float) > size { float.next_down() } else { float };
    exact(below.next_up() - below)
}

fn close(found: f64, expected: f64) -> bool {
    found == expected || (found - expected).abs() <= 1e-9 * expected + 1e-18
}

fn check(a: &str, b: &str, x: impl Into<Candidate>) -> Report {
    parse(a).check_solution(&parse(b), &x.into()).unwrap()
}

#[test]
fn every_figure_of_a_report_agrees_with_the_reference() {
    let errors = vec(pick(&[0.0, 0.0, 3e-16, -1e-15, 1e-9, -2.0]), 7);
    for_all(150, (systems(any_band(7), 1..=1, &Entries::ALL), errors), |((a, b), errors)| {
        let order = a.rows();
        let Some(x) = a.solve(&b).filter(|_| order > 0).map(|x| x.0.concat()) else { return };
        let computed: Vec<f64> =
            x.iter().zip(errors).map(|(x, e)| nearest(x) * (1.0 + e)).collect();
        let [matrix, right] = [&a, &b].map(|dense| Matrix::from_rows(dense.to_scalars()).unwrap());
        let report = matrix.check_solution(&right, &computed.as_slice().into()).unwrap();

        let errors: Vec<_> = x.iter().zip(&computed).map(|(x, &c)| abs(x - exact(c))).collect();
        for i in 0..order {
            assert!(close(report.ulps()[i], nearest(&(&errors[i] / gap(&x[i])))), "{report}");
        }
        let correct = x.iter().zip(&computed).filter(|(x, c)| nearest(x) == **c).count();
        assert_eq!(report.correctly_rounded(), correct);
        assert_eq!(report.passes(0.0), errors.iter().all(|error| *error == exact(0.0)));
        let ratio = |above: BigRational, below: BigRational| {
            if above == exact(0.0) { 0.0 } else { nearest(&(above / below)) }
        };
        let forward =
            ratio(errors.iter().max().unwrap().clone(), x.iter().cloned().map(abs).max().unwrap());
        assert!(close(1e12 * report.forward_error(), 1e12 * forward), "{forward} {report}");
        let backward = (0..order).map(|i| {
            let terms =
                a.0[i].iter().zip(&computed).map(|(a, &c)| a * exact(c)).chain([-&b.0[i][0]]);
            ratio(abs(terms.clone().sum()), terms.map(abs).sum())
        });
        assert!(close(
            1e12 * report.backward_error().unwrap(),
            1e12 * backward.fold(0.0, f64::max)
        ));
        let norm = |m: &Dense| {
            m.0.iter().map(|row| row.iter().cloned().map(abs).sum::<BigRational>()).max().unwrap()
        };
        let condition = nearest(&(norm(&a) * norm(&a.inverse().unwrap())));
        assert!(
            (condition / 10.0..=condition * 1.001).contains(&report.condition_estimate()),
            "{condition} {report}"
        );
    });
}

#[test]
fn hardware_floats_and_longer_ones_give_the_same_figures() {
    let errors = vec(pick(&[0.0, 0.0, 3e-16, -1e-15, 1e-9, -2.0]), 7);
    let cases = (systems(any_band(7), 1..=1, &[Entries::Floats]), errors, pick(&[1.0, 1e-310]));
    for_all(100, cases, |((a, b), errors, scale)| {
        let b = Dense::from_fn(b.rows(), 1, |i, _| exact(nearest(&b.0[i][0]) * scale));
        let Some(x) = a.solve(&b).filter(|_| a.rows() > 0).map(|x| x.0.concat()) else { return };
        let computed: Vec<f64> =
            x.iter().zip(errors).map(|(x, e)| nearest(x) * (1.0 + e)).collect();
        // A third of the system has the same solution, and entries that are no floats.
        let [floats, thirds] = [1.0, 3.0].map(|divisor| {
            let [a, b] = [&a, &b].map(|m| {
                let m = Dense::from_fn(m.rows(), m.columns(), |i, j| &m.0[i][j] / exact(divisor));
                Matrix::from_rows(m.to_scalars()).unwrap()
            });
            a.check_solution(&b, &computed.as_slice().into()).unwrap()
        });
        assert_eq!(floats.ulps(), thirds.ulps());
        assert_eq!(floats.correctly_rounded(), thirds.correctly_rounded());
        assert!(close(floats.forward_error(), thirds.forward_error()));
    });
}

#[test]
fn the_gate_is_exact_and_fails_what_is_not_finite() {
    let off = [3.0, 5.0, 6.0 + 5.0 * 2f64.powi(-50), 6.0, 5.0, 3.0];
    let report = check("tridiag(-1, 2, -1, n=6)", "[1; 1; 1; 1; 1; 1]", &off[..]);
    assert_eq!(
        (report.max_ulps(), report.worst_place(), report.correctly_rounded()),
        (5.0, Some((2, 0)), 5)
    );
    assert!(report.passes(5.0) && !report.passes(4.999) && !report.passes(f64::NAN));
    for bad in [f64::NAN, f64::INFINITY] {
        let report = check("[2 1; 1 2]", "[3; 3]", &[1.0, bad][..]);
        assert!(!report.passes(f64::INFINITY) && report.forward_error().is_infinite());
        assert_eq!((report.worst_place(), report.verdict()), (Some((1, 0)), Verdict::Solver));
    }
    let unmeasured = check("[1 0; 0 1]", "[1; 1 + 1/2^300]", &[1.0, 1.0][..]);
    assert!(!unmeasured.passes(0.0) && unmeasured.worst_place().is_none());
    let past_a_tie =
        check("[1, 1/2^53, 1/2^120; 0, 1, 0; 0, 0, 1]", "[1; -1; -1]", &[1.0, -1.0, -1.0][..]);
    assert_eq!(past_a_tie.max_ulps(), 0.5f64.next_up());
    assert_eq!(check("[1]", "[-1/10^5000]", 5e-324).max_ulps(), 1f64.next_up());
    // Below a power of two the gap is half as wide.
    assert_eq!(check("[1]", "[4]", 4f64.next_down()).max_ulps(), 0.5);
    assert_eq!(check("[1]", "[4 - 1/3^400]", 4f64.next_down()).max_ulps(), 1.0);
    assert_eq!(check("[2 1; 1 2]", "[2; 1]", &[1.0, 1.5e-323][..]).max_ulps(), 3.0);
}

#[test]
fn the_blame_goes_to_the_solver_or_to_the_problem() {
    let (a, b) = ("[1 1; 1 1 + 1/2^40]", "[2; 2 + 1/2^40]");
    assert_eq!(check(a, b, &[1.0, 1.0][..]).verdict(), Verdict::Accurate);
    let along_the_kernel = check(a, b, &[1.0001, 0.9999][..]);
    assert_eq!(along_the_kernel.verdict(), Verdict::Conditioning);
    assert!(along_the_kernel.sentence().contains("conditioning is to blame"));
    let across = check(a, b, &[1.0001, 1.0][..]).with_reading(Reading::F64);
    assert_eq!(across.verdict(), Verdict::Solver);
    let text = across.to_string();
    assert!(
        ["read as f64", "at index 1", "1 of 2", "an estimate", "solver is to blame"]
            .iter()
            .all(|part| text.contains(part)),
        "{text}"
    );
    assert_eq!(check("[1/10^200]", "[10^200]", f64::INFINITY).verdict(), Verdict::Range);
    let dropped = Candidate::from(&[1.0, 0.0, 0.0, 0.0][..]).with_columns(2).unwrap();
    assert_eq!(parse("[1 0; 0 1e-20]").check_inverse(&dropped).unwrap().verdict(), Verdict::Solver);
    assert_eq!(
        parse("[1e-20 1; 0 1]").check_det(&1e-17.into()).unwrap().verdict(),
        Verdict::Solver
    );
    assert_eq!(parse(a).check_det(&9.095e-13.into()).unwrap().verdict(), Verdict::Conditioning);
    let singular = parse("[1 2; 2 4]");
    assert_eq!(singular.check_det(&1e-16.into()).unwrap().verdict(), Verdict::Conditioning);
    assert_eq!(singular.check_det(&0.5.into()).unwrap().verdict(), Verdict::Solver);
    assert!(singular.check_det(&0.0.into()).unwrap().passes(0.0));
}

#[test]
fn single_precision_complex_values_determinants_and_inverses_are_judged() {
    assert_eq!(check("[3]", "[6]", 2f32.next_up()).max_ulps(), 1.0);
    let report = check("[I 0; 0 2]", "[1 + 2*I; 3]", &[[2.0, (-1f64).next_down()], [1.5, 0.0]][..]);
    assert_eq!((report.ulps(), report.correctly_rounded()), (&[1.0, 0.0][..], 1));
    let complex =
        parse("[1 + I, 2; 1, 3]").check_det(&[[1.0, 3f64.next_up()]].as_slice().into()).unwrap();
    assert_eq!((complex.max_ulps(), complex.backward_error()), (1.0, None));
    let inverse = Candidate::from(&[-2.0, 1.0, 1.5f64.next_up().next_up(), -0.5][..])
        .with_columns(2)
        .unwrap();
    let report = parse("[1 2; 3 4]").check_inverse(&inverse).unwrap();
    assert_eq!(
        (report.max_ulps(), report.worst_place(), report.correctly_rounded()),
        (2.0, Some((1, 0)), 3)
    );
    assert!(matches!(
        parse("[1 2; 2 4]").check_inverse(&inverse),
        Err(Error::Singular { rank: Some(1), .. })
    ));
    assert!(parse("[1]").check_inverse(&inverse).unwrap_err().to_string().contains("2 x 2"));
    let empty = parse("[]").check_inverse(&Candidate::from(&[0f64; 0][..])).unwrap();
    assert!(empty.passes(0.0) && empty.to_svg().ends_with("</svg>\n"));
}

#[test]
fn underflow_in_a_long_solution_is_no_fault_and_the_plot_stays_small() {
    let a = parse("tridiag(1, 1000, 1, n=3000)");
    let right = Matrix::from_entries((3000, 1), [(0, 0, Scalar::ONE)]).unwrap();
    let truth = a.inverse_column_rounded(0, Rounding::F64).unwrap();
    let mut x: Vec<f64> = truth.iter().map(|x| x.to_f64().unwrap()).collect();
    x[2] = x[2].next_up().next_up();
    let report = a.check_solution(&right, &x.as_slice().into()).unwrap();
    assert_eq!((report.correctly_rounded(), report.worst_place()), (2999, Some((2, 0))));
    assert_eq!(report.verdict(), Verdict::Accurate);
    x.iter_mut().enumerate().for_each(|(i, x)| *x = if i == 5 { f64::NAN } else { 1.0 });
    let svg = a.check_solution(&right, &x.as_slice().into()).unwrap().to_svg();
    assert!(svg.len() < 30_000 && svg.contains("not finite") && !svg.contains("NaN"));
}

#[test]
fn each_gate_has_its_own_figure() {
    let report = check("[2 0; 0 1]", "[2; 1]", &[1.0, 0.5][..]);
    assert_eq!(report.normwise_backward_error(), Some(0.125));
    assert!(report.meets(Gate::MaxBackward(0.125)) && !report.meets(Gate::MaxBackward(0.124)));
    assert!(report.meets(Gate::MaxForward(0.51)) && !report.meets(Gate::MaxForward(0.49)));
    assert!(!report.meets(Gate::Stable) && report.sentence().starts_with("No digit"));
    // The backward error of 1 + k u is k u / (2 + k u).
    let off_by = |roundoffs: f64| check("[1]", "[1]", 1.0 + roundoffs * f64::EPSILON / 2.0);
    assert!(off_by(60.0).is_stable() && !off_by(62.0).is_stable());
    assert!(!check("[1]", "[1 + 1/2^300]", 1.0).meets(Gate::MaxForward(0.0)));
    let half = Candidate::from(&[0.0f32][..]).with_float_type(Rounding::Bf16).unwrap();
    assert!(!check("[1]", "[1]", half).is_stable());
    assert!(Candidate::from(0.1).with_float_type(Rounding::F16).is_err());
}

#[test]
fn a_forward_error_that_the_ulps_leave_open_is_never_understated() {
    let forward = |a, b, x: &[f64]| check(a, b, x).forward_error();
    // The exact solution is 2^-600 + 2^-800 and 2^-1200.
    let tiny = forward("[1 -2^600; 0 2^600]", "[2^-800; 2^-600]", &[2f64.powi(-600), 0.0]);
    assert!((2f64.powi(-200) * 0.999..2f64.powi(-110)).contains(&tiny), "{tiny:e}");
    // The largest exact value is 19/1.88 10^-501.
    let (a, least) = ("[1.1 0.3; 0.7 1.9]", f64::from_bits(1));
    assert!(forward(a, "[1e-500; 0]", &[least, 0.0]) > 4.8e176);
    assert_eq!(forward(a, "[1e-500; 0]", &[0.0, 0.0]), 1.0);
    assert_eq!(forward(a, "[0; 0]", &[0.0, 0.0]), 0.0);
    assert_eq!(forward(a, "[0; 0]", &[least, 0.0]), f64::INFINITY);
}
