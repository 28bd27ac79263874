//! The rules of the memory model, one named function each, beside the clause that states it.
//!
//! The revisions differ in three places: what a release sequence holds ([`release_sequence`]), whether consume is
//! its own order ([`happens_before`]), and what the order S must respect ([`total_order`], [`total_order_17`]).
//! The other rules are in [`coherence`], [`race`] and [`load_buffering`], and [`whole`] tries them on a whole graph.
//!
//! The rules read a [`graph`] and its happens-before, and change neither. The machine owns both.

pub mod clock;
pub mod coherence;
pub mod graph;
pub mod happens_before;
pub mod load_buffering;
pub mod race;
pub mod release_sequence;
pub mod total_order;
pub mod total_order_17;
pub mod whole;

use std::fmt;
use std::str::FromStr;

use self::graph::EventId;
use self::total_order::Constraint;
use crate::program::Order;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Model {
    Cpp11,
    Cpp14,
    Cpp17,
    Cpp20,
    Cpp23,
    #[default]
    Cpp26,
    Rc11,
    Sc,
}

impl Model {
    pub const ALL: [Self; 8] =
        [Self::Cpp11, Self::Cpp14, Self::Cpp17, Self::Cpp20, Self::Cpp23, Self::Cpp26, Self::Rc11, Self::Sc];
    /// One of each set of rules.
    pub const DISTINCT: [Self; 5] = [Self::Cpp17, Self::Cpp20, Self::Cpp26, Self::Rc11, Self::Sc];

    pub fn name(self) -> &'static str {
        match self {
            Self::Cpp11 => "c++11",
            Self::Cpp14 => "c++14",
            Self::Cpp17 => "c++17",
            Self::Cpp20 => "c++20",
            Self::Cpp23 => "c++23",
            Self::Cpp26 => "c++26",
            Self::Rc11 => "rc11",
            Self::Sc => "sc",
        }
    }

    pub fn is_before_cpp20(self) -> bool {
        self < Self::Cpp20
    }

    pub fn has_consume(self) -> bool {
        self < Self::Cpp26
    }

    pub fn allows_load_buffering(self) -> bool {
        self < Self::Rc11
    }

    /// The order that an access acts with.
    pub fn access_order(self, written: Order) -> Order {
        match written {
            Order::Plain => written,
            _ if self == Self::Sc => Order::SeqCst,
            Order::Consume if !self.has_consume() => Order::Acquire,
            _ => written,
        }
    }

    /// A consume fence is an acquire fence ([atomics.fences]). Interleaving leaves a fence nothing to do.
    pub fn fence_order(self, written: Order) -> Order {
        match written {
            _ if self == Self::Sc => Order::Relaxed,
            Order::Consume => Order::Acquire,
            _ => written,
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name().to_uppercase())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LoadBuffering {
    Off,
    #[default]
    On,
    ThinAir,
}

impl LoadBuffering {
    pub const ALL: [Self; 3] = [Self::Off, Self::On, Self::ThinAir];

    pub fn name(self) -> &'static str {
        match self {
            Self::Off => "off",
            Self::On => "on",
            Self::ThinAir => "thin-air",
        }
    }
}

fn by_name<T: Copy>(what: &str, text: &str, all: &[T], name: fn(T) -> &'static str) -> Result<T, String> {
    if let Some(&value) = all.iter().find(|&&value| name(value).eq_ignore_ascii_case(text)) {
        return Ok(value);
    }
    let known: Vec<&str> = all.iter().copied().map(name).collect();
    Err(format!("`{text}` is not {what}: expected one of {}", known.join(", ")))
}

impl FromStr for Model {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        by_name("a model", text, &Self::ALL, Self::name)
    }
}

impl FromStr for LoadBuffering {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        by_name("a setting for load buffering", text, &Self::ALL, Self::name)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    pub model: Model,
    pub load_buffering: LoadBuffering,
}

impl Rules {
    /// The setting that is in force, given what the model allows.
    pub fn guessing(self) -> LoadBuffering {
        if self.model.allows_load_buffering() { self.load_buffering } else { LoadBuffering::Off }
    }
}

/// A broken rule, with the events that break it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Violation {
    /// `earlier` happens before `later`, but modification order has them the other way round.
    Coherence { earlier: EventId, later: EventId },
    /// `intruder` comes between `update` and the store that it read.
    Atomicity { update: EventId, intruder: EventId },
    /// These constraints on S form a cycle.
    TotalOrder(Vec<Constraint>),
    /// Before C++20: this seq_cst load has no place in S from which its store is visible.
    HiddenStore(EventId),
    /// The event happens before itself.
    HappensBeforeCycle(EventId),
    /// This load reads a store that comes after it, and load buffering is off.
    LoadBuffering(EventId),
    /// This racing load would be the cause of its own store.
    RacingCause(EventId),
    /// The print `effect` comes out before the print `cause`.
    PrintedEarly { cause: EventId, effect: EventId },
}
