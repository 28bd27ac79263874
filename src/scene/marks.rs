//! What the parts of a scene have in common: how an event stands out, and how the preview differs from the present.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tense {
    #[default]
    Earlier,
    /// The last step made it.
    Latest,
    /// It has not happened. The highlighted choice would make it, or the forbidden one that is being explained.
    Previewed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Standing {
    pub tense: Tense,
    /// The open explanation speaks of it.
    pub is_lit: bool,
    /// The person has marked it, to compare it with another.
    pub is_marked: bool,
}

/// A store, as it is named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stored {
    /// `None` for the initial value.
    pub event: Option<String>,
    pub value: String,
}

/// The oldest store of a location that may be read from some viewpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sight {
    /// The same with the preview as without.
    Steady(Stored),
    /// The previewed step would move it.
    Moving { before: Stored, after: Stored },
    /// The viewpoint itself comes with the previewed step.
    Coming(Stored),
}

impl Sight {
    /// Once the previewed step is taken.
    pub fn after(&self) -> &Stored {
        match self {
            Self::Steady(after) | Self::Moving { after, .. } | Self::Coming(after) => after,
        }
    }
}
