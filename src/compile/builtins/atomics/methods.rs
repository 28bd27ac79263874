//! The members of `std::atomic`, `std::atomic_ref` and `std::atomic_flag`.

use crate::program::arithmetic::Fetch;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Load,
    Store,
    Exchange,
    CompareExchange {
        weak: bool,
    },
    Fetch(Fetch),
    /// C++26's `store_add` and the like.
    Modify(Fetch),
    TestAndSet,
    Test,
    Clear,
    Wait,
    NotifyOne,
    NotifyAll,
    IsLockFree,
}

const METHODS: [(&str, Method); 26] = [
    ("load", Method::Load),
    ("store", Method::Store),
    ("exchange", Method::Exchange),
    ("compare_exchange_weak", Method::CompareExchange { weak: true }),
    ("compare_exchange_strong", Method::CompareExchange { weak: false }),
    ("fetch_add", Method::Fetch(Fetch::Add)),
    ("fetch_sub", Method::Fetch(Fetch::Sub)),
    ("fetch_and", Method::Fetch(Fetch::And)),
    ("fetch_or", Method::Fetch(Fetch::Or)),
    ("fetch_xor", Method::Fetch(Fetch::Xor)),
    ("fetch_max", Method::Fetch(Fetch::Max)),
    ("fetch_min", Method::Fetch(Fetch::Min)),
    ("store_add", Method::Modify(Fetch::Add)),
    ("store_sub", Method::Modify(Fetch::Sub)),
    ("store_and", Method::Modify(Fetch::And)),
    ("store_or", Method::Modify(Fetch::Or)),
    ("store_xor", Method::Modify(Fetch::Xor)),
    ("store_max", Method::Modify(Fetch::Max)),
    ("store_min", Method::Modify(Fetch::Min)),
    ("test_and_set", Method::TestAndSet),
    ("test", Method::Test),
    ("clear", Method::Clear),
    ("wait", Method::Wait),
    ("notify_one", Method::NotifyOne),
    ("notify_all", Method::NotifyAll),
    ("is_lock_free", Method::IsLockFree),
];

impl Method {
    pub fn names() -> impl Iterator<Item = &'static str> {
        METHODS.into_iter().map(|(name, _)| name)
    }

    pub fn named(wanted: &str) -> Option<Self> {
        METHODS.into_iter().find(|(name, _)| *name == wanted).map(|(_, method)| method)
    }

    pub fn name(self) -> &'static str {
        METHODS.into_iter().find(|(_, method)| *method == self).map_or("", |(name, _)| name)
    }

    /// How many values it takes before its orders.
    pub fn values(self) -> usize {
        match self {
            Self::CompareExchange { .. } => 2,
            Self::Store | Self::Exchange | Self::Fetch(_) | Self::Modify(_) | Self::Wait => 1,
            _ => 0,
        }
    }

    pub fn most_orders(self) -> usize {
        match self {
            Self::CompareExchange { .. } => 2,
            Self::NotifyOne | Self::NotifyAll => 0,
            _ => 1,
        }
    }
}

/// The operation that has this name after `fetch_`.
pub fn fetch_named(name: &str) -> Option<Fetch> {
    Fetch::ALL.into_iter().find(|fetch| fetch.name() == name)
}
