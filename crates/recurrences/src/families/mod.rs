//! Determinants and permanents as functions of the order.
