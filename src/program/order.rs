//! Memory orders, and which operations may take which ([atomics.types.operations]).

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    Relaxed,
    Consume,
    Acquire,
    Release,
    AcqRel,
    SeqCst,
    /// Not an atomic operation at all.
    Plain,
}

use Order::*;

/// What an order is given to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrderRole {
    Load,
    Store,
    Update,
    FailedExchange,
    Fence,
}

impl Order {
    /// In the order of their values in `std::memory_order`.
    pub const ATOMIC: [Self; 6] = [Relaxed, Consume, Acquire, Release, AcqRel, SeqCst];

    pub fn from_value(value: u64) -> Option<Self> {
        Self::ATOMIC.get(value as usize).copied()
    }

    pub fn name(self) -> &'static str {
        match self {
            Relaxed => "relaxed",
            Consume => "consume",
            Acquire => "acquire",
            Release => "release",
            AcqRel => "acq_rel",
            SeqCst => "seq_cst",
            Plain => "plain",
        }
    }

    pub fn is_atomic(self) -> bool {
        self != Plain
    }

    pub fn releases(self) -> bool {
        matches!(self, Release | AcqRel | SeqCst)
    }

    pub fn acquires(self) -> bool {
        matches!(self, Acquire | AcqRel | SeqCst)
    }

    /// The part of this order that applies to `role`.
    pub fn restricted_to(self, role: OrderRole) -> Self {
        match (role, self) {
            (OrderRole::Load | OrderRole::FailedExchange, Release) | (OrderRole::Store, Consume | Acquire) => Relaxed,
            (OrderRole::Load | OrderRole::FailedExchange, AcqRel) => Acquire,
            (OrderRole::Store, AcqRel) => Release,
            _ => self,
        }
    }
}

impl OrderRole {
    pub fn orders(self) -> impl Iterator<Item = Order> {
        Order::ATOMIC.into_iter().filter(move |order| order.restricted_to(self) == *order)
    }

    pub fn refusal(self, order: Order) -> String {
        let operation = match self {
            Self::Load => "a load",
            Self::Store => "a store",
            _ => "a failed compare-exchange, which only loads,",
        };
        format!("{operation} cannot take memory_order_{}", order.name())
    }
}
