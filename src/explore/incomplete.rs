//! Why a search may have lost an outcome or a finding.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Incomplete {
    TimeLimit,
    StepLimit,
    Interrupted,
    TooManyOutcomes,
    /// A thread was still running at the longest bound.
    Unbounded,
    /// A thread was still failing spuriously, into a new state each time, at the longest bound.
    SpuriousFailures,
    /// Idle iterations were left out that another thread could have told apart.
    ExposedLoop,
    TooManySpinners,
    TooManyValues,
    TooManyDebts,
    /// It could not be told whether an execution is grounded.
    Unjustified,
    /// An execution met one of memorder's limits.
    Limit(String),
}

impl Incomplete {
    /// Whether the search has had to stop, rather than leave something out and go on.
    pub(super) fn ends_search(&self) -> bool {
        matches!(self, Self::TimeLimit | Self::StepLimit | Self::Interrupted | Self::TooManyOutcomes)
    }
}

impl fmt::Display for Incomplete {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TimeLimit => "the time limit was reached",
            Self::StepLimit => "there are too many executions to try them all here",
            Self::Interrupted => "it was interrupted",
            Self::TooManyOutcomes => "there are too many outcomes to keep",
            Self::Unbounded => "a loop keeps changing something and seems to have no bound",
            Self::SpuriousFailures => "a loop counts its spurious failures, and they have no bound",
            Self::ExposedLoop => "other threads can see any number of a loop's iterations, out of order",
            Self::TooManySpinners => "spinning threads have too many states to tell whether they are stuck",
            Self::TooManyDebts => "an execution would need over 16 guesses unpaid at a time",
            Self::Unjustified => "a thread has too many ways to run to tell load buffering from thin air",
            Self::TooManyValues => "a load could guess among too many values",
            Self::Limit(limit) => limit,
        })
    }
}
