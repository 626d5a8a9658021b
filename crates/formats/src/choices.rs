//! Settings that are chosen by name.

/// Gives an enum `Display` and `FromStr`, from the name of each variant.
macro_rules! named_choices {
    ($type:ty, $what:literal, $($variant:ident = $name:literal),+) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self { $(Self::$variant => $name),+ })
            }
        }

        impl std::str::FromStr for $type {
            type Err = bandex_core::Error;

            fn from_str(name: &str) -> bandex_core::Result<Self> {
                match name {
                    $($name => Ok(Self::$variant),)+
                    _ => {
                        let error = bandex_core::InputError::new(format!("`{name}` is not {}", $what));
                        Err(error.help(format!("choose from {}", [$($name),+].join(", "))).into())
                    }
                }
            }
        }
    };
}
