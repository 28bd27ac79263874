//! What the workers of one round share.

use super::jobs::Jobs;
use super::plan::Plan;
use crate::explore::budget::Budget;
use crate::explore::request::Search;

#[derive(Clone, Copy)]
pub struct Round<'r> {
    pub search: &'r Search<'r>,
    pub plan: &'r Plan,
    pub budget: &'r Budget<'r>,
    pub jobs: &'r Jobs,
}
