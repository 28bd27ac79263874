//! Editions keep old traces replayable: each fixes what a program's text means.

/// Which release's meaning a program is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edition {
    #[default]
    Current,
    /// What trace format 1 was written against. Such a trace counts the accesses inside the library, so reading it
    /// takes the very same ones: a program must make the same events in this edition for ever.
    Format1,
}

impl Edition {
    /// Whether programs must compile as they once did, departures from C++ included.
    pub fn is_frozen(self) -> bool {
        self == Self::Format1
    }
}
