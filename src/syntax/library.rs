//! The standard library that programs are compiled against, as C++ text.

/// Which release's meaning a program is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edition {
    #[default]
    Current,
    /// What trace format 1 was written against. Such a trace counts the accesses inside the library, so reading it
    /// takes the very same ones: a program must make the same events in this edition for ever.
    Format1,
}

macro_rules! headers {
    ($folder:literal: $($name:literal),*) => {
        concat!($(include_str!(concat!("../../assets/", $folder, "/", $name, ".hpp"))),*)
    };
}

impl Edition {
    pub fn library(self) -> &'static str {
        match self {
            Self::Current => headers!("library":
                "c", "posix", "utility", "algorithm", "text", "containers", "memory", "owners", "time", "threads"),
            Self::Format1 => {
                headers!("format-1": "c", "utility", "algorithm", "text", "containers", "memory", "threads")
            }
        }
    }
}
