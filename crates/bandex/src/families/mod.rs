//! Determinants and permanents for every order n.
