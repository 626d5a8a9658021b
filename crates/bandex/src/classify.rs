//! The one question that every operation asks: what kind of matrix is this?

use std::convert::Infallible;

use bandex_core::Sparse;
use bandex_core::matrix::band::{Diagonal, Pattern};
use bandex_elimination::symbolic::{ResidueSolver, SymbolicSolver};
use bandex_elimination::{Strategy, small};
use bandex_families::{Job, huge};

use crate::bordered::Bordered;
use crate::matrix::Source;
use crate::operation::Operation;
use crate::{Matrix, Method, Modulus, Quantity, Result, Scalar};

/// The stored entries, by what the choice of an algorithm depends on.
pub(crate) enum Class<'a, R = Bordered> {
    /// Another matrix answers far more cheaply: by default the plain band of one with full lines.
    Rewritten(R),
    /// Rationals, so few that solving may take less time than analysing. No method was named.
    Small(&'a Sparse<Scalar>),
    /// Integers and fractions.
    Rational(&'a Sparse<Scalar>),
    /// Numbers modulo the prime.
    Residues(&'a Sparse<Scalar>),
    /// Some entry has a symbol, I or a square root.
    Symbolic(&'a Sparse<Scalar>),
    /// Some entry has a symbol, and the coefficients are modulo the prime.
    SymbolicResidues(&'a Sparse<Scalar>),
}

impl Class<'_> {
    /// The class of a system: a rational matrix with symbols on the right counts as symbolic.
    pub(crate) fn beside(self, right: &Sparse<Scalar>) -> Self {
        match self {
            Self::Small(entries) | Self::Rational(entries) if !right.is_rational() => {
                Self::Symbolic(entries)
            }
            Self::Residues(entries) if !right.is_rational() => Self::SymbolicResidues(entries),
            class => class,
        }
    }
}

impl Matrix {
    /// What the named method asks of the engine, unless it does not do `operation`.
    pub(crate) fn strategy(&self, operation: Operation) -> Result<Strategy> {
        self.method.require(operation)?;
        Ok(match self.method {
            Method::ProductTree => Strategy::ProductTree,
            Method::Modular => Strategy::Modular,
            _ => Strategy::Fastest,
        })
    }

    /// The solver for entries or right-hand sides that are not rational.
    pub(crate) fn symbolic<'a>(&'a self, entries: &'a Sparse<Scalar>) -> SymbolicSolver<'a> {
        let replaced = self.method.gives_way_to_symbols().then(|| self.method.name());
        SymbolicSolver::new(entries, replaced, &self.context)
    }

    /// The solver for symbols modulo the prime.
    pub(crate) fn residue_solver<'a>(&'a self, entries: &'a Sparse<Scalar>) -> ResidueSolver<'a> {
        ResidueSolver { field: &self.field, entries, context: &self.context }
    }

    /// The prime, if it can reduce each step of a method that never divides. With quotients among
    /// the entries, only the value is reduced: it is a polynomial in them, so that is the same.
    pub(crate) fn early_modulus(&self, entries: &Sparse<Scalar>) -> Option<&Modulus> {
        self.modulus().filter(|_| entries.values().iter().all(Scalar::is_polynomial))
    }

    /// Stores a described band. [`as_periodic`](Self::as_periodic) comes first where it can help.
    pub(crate) fn classify(&self) -> Result<Class<'_>> {
        self.classify_with(Self::bordered)
    }

    /// For an operation whose answer no other matrix gives.
    pub(crate) fn classify_as_given(&self) -> Result<Class<'_, Infallible>> {
        self.classify_with(|_| Ok(None))
    }

    /// For an operation with a rewriting of its own.
    pub(crate) fn classify_with<R>(
        &self,
        rewrite: impl FnOnce(&Self) -> Result<Option<R>>,
    ) -> Result<Class<'_, R>> {
        self.context.checkpoint()?;
        let entries = self.sparse()?;
        if let Some(other) = rewrite(self)? {
            return Ok(Class::Rewritten(other));
        }
        Ok(match (entries.is_rational(), self.modulus()) {
            (true, Some(_)) => Class::Residues(entries),
            (false, Some(_)) => Class::SymbolicResidues(entries),
            (false, None) => Class::Symbolic(entries),
            _ if self.method == Method::Auto && small::is_small(entries, &self.context) => {
                Class::Small(entries)
            }
            _ => Class::Rational(entries),
        })
    }

    /// Runs `work` on the description, or else on one that is found in the entries, without storing
    /// the band. `None` unless the band is periodic and gains by being so.
    pub(crate) fn as_periodic<T>(
        &self,
        quantity: Quantity,
        work: impl Fn((&Pattern, u64), &Job) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let order = self.shape().0;
        if self.method != Method::Auto || order < huge::LEAST_ORDER {
            return Ok(None);
        }
        let entries = match &*self.source {
            Source::Entries(entries) => Some(&**entries),
            Source::Band(pattern, _) => {
                let value = self.with_job(quantity, |job| work((pattern, order), job))?;
                let is_list = |diagonal| matches!(diagonal, &Diagonal::List(_));
                if value.is_some() || !pattern.diagonals.iter().any(is_list) {
                    return Ok(value);
                }
                self.sparse().ok()
            }
        };
        let Some(pattern) = entries.and_then(huge::recognise) else { return Ok(None) };
        self.with_job(quantity, |job| work((&pattern, order), job))
    }

    /// Runs `work` with the settings of this matrix.
    pub(crate) fn with_job<T>(
        &self,
        quantity: Quantity,
        work: impl FnOnce(&Job) -> Result<T>,
    ) -> Result<T> {
        let direct = |pattern: &Pattern, order: u64| {
            self.with_source(Source::Band(pattern.clone(), order)).quiet().value(quantity)
        };
        work(&Job { field: &self.field, quantity, context: &self.context, direct: &direct })
    }
}
