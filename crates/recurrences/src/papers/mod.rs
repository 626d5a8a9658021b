//! The papers' algorithms that never divide by a pivot.

pub mod lucas;
pub mod pentadiagonal;
pub mod roots;
pub mod sogabe_yilmaz;
