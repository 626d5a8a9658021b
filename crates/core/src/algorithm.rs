//! What ran, as a value that is printed on request and that tests compare.

/// The algorithm that was chosen. Its text is its description; `thiserror` only derives that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "each variant has its description above it")]
pub enum Algorithm {
    #[error("none, since the zeros alone make the value 0")]
    Zeros,
    #[error("the product of the diagonal of a triangular matrix")]
    Diagonal,
    #[error("division-free expansion along the rows")]
    Sweep,
    #[error("a product tree of division-free transfer matrices")]
    TransferTree,
    #[error("a product tree of companion matrices")]
    CompanionTree,
    #[error("a product tree of polynomial transfer matrices")]
    PolynomialTree,
    #[error("band LU modulo many primes, up to Hadamard's bound")]
    ModularLu,
    #[error("elimination modulo many primes, up to a proved bound")]
    ModularCharpoly,
    #[error("evaluation at integers, and interpolation")]
    Interpolation,
    #[error("band LU with pivoting")]
    Lu,
    #[error("band LU with pivoting, in the order given")]
    LuInGivenOrder,
    #[error("band LU on fractions, which stay small")]
    LuOnFractions,
    #[error("fraction-free elimination")]
    Bareiss,
    #[error("fraction-free elimination in machine words")]
    BareissInWords,
    #[error("Cramer's rule, with each minor expanded along its rows")]
    Cramer,
    #[error("p-adic lifting with a band LU, verified exactly")]
    Lifting,
    #[error("minors from both ends, then the three-term recurrence")]
    MinorsAndRecurrence,
    #[error("band LU modulo many primes for {unknowns} unknowns, then the recurrence")]
    ModularLuAndRecurrence { unknowns: usize },
    #[error("Takahashi's equations on fractions, which stay small")]
    Takahashi,
    #[error("products of leading and trailing minors")]
    MinorProducts,
    #[error("one elimination, which shows full rank")]
    FullRank,
    #[error("LU modulo a prime, and a kernel checked exactly")]
    CheckedKernel,
    #[error("factors modulo a prime, lifted and combined, then multiplied back")]
    Factoring,
    #[error(
        "a plain band, with a chain of partial sums for each full row or column ({lines} in all)"
    )]
    PartialSums { lines: usize },
    #[error("a determinant, with the signs changed on the narrow side of a Hessenberg matrix")]
    Hessenberg,
    #[error("elimination in balls of {bits} bits")]
    EliminationInBalls { bits: u64 },
    #[error("least squares, as one square banded system")]
    LeastSquares,
    #[error("elimination by unimodular steps")]
    Smith,
    #[error("each entry as a {size} x {size} rational matrix")]
    RationalBlocks { size: usize },
    #[error("a product over {count} independent bands, of {kinds} kinds")]
    IndependentBands { count: u64, kinds: usize },
    #[error("x^n modulo the band's polynomial, and a minor of order {order}")]
    ToeplitzMinor { order: u64 },
    #[error("a far term of a recurrence of order {order}")]
    FarTerm { order: usize },
    #[error("powers of the transfer matrix, between the replaced entries")]
    TransferPowers,
    #[error("elimination that doubles its range")]
    Doubling,
    #[error("elimination that doubles its range, if its values stay short")]
    ShortDoubling,
    #[error("powers in balls of {bits} bits")]
    PowersInBalls { bits: u64 },
    #[error("band LU with a proved error bound, at {bits} bits")]
    CertifiedLu { bits: u64 },
    #[error("a sweep in balls of {bits} bits")]
    SweepInBalls { bits: u64 },
    #[error("counts of the eigenvalues below a shift, with directed rounding at {bits} bits")]
    EigenvalueCounts { bits: u64 },
    #[error("the closed form of a constant tridiagonal band's eigenvalues")]
    ToeplitzEigenvalues,
    #[error("twisted factorizations in balls of {bits} bits")]
    TwistedFactorization { bits: u64 },
    #[error("inverse iteration at {bits} bits, proved by the residual and the gap")]
    InverseIteration { bits: u64 },
    #[error("continued fractions in balls, from both ends")]
    ContinuedFractions,
    #[error("nested dissection in balls of {bits} bits, differentiated backwards")]
    NestedDissection { bits: u64 },
    #[error("leading minors in balls of {bits} bits, restarted from a tree of transfer matrices")]
    MinorsInBalls { bits: u64 },
    #[error("Cramer's rule, for the few components left")]
    CramerForTheRest,
    #[error("the exact solution, for the components left")]
    ExactForTheRest,
    #[error("certified roots of the exact characteristic polynomial")]
    CertifiedRoots,
    #[error("irreducible factors of the characteristic polynomial")]
    FactoredCharpoly,
    #[error("{method}, as it was named")]
    Named { method: &'static str },
}
