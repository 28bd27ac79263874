//! Decides which of the noted places deserve a warning, now that it is known what every function does.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::effects::{Effects, Location};
use super::notes::{Caveats, Unordered};
use super::overlap::Overlap;
use crate::compile::compiler::Compiler;
use crate::program::code::{self, FunctionId};
use crate::text::Diagnostic;

pub fn finish(cx: &mut Compiler) {
    if cx.is_frozen() || cx.is_litmus() {
        return;
    }
    for warning in warnings(&cx.caveats, cx.program.functions()) {
        cx.program.warn(warning);
    }
}

fn warnings(noted: &Caveats, functions: &[code::Function]) -> Vec<Diagnostic> {
    let mut warnings = if noted.has_threads() { noted.if_threaded.clone() } else { Vec::new() };
    if !noted.unordered.is_empty() || !noted.outputs.is_empty() {
        let overlap = Overlap::new(noted, functions);
        warnings.extend(of_evaluation_order(noted, functions, &overlap));
        warnings.extend(of_output_in_pieces(noted, &overlap));
    }
    warnings
}

fn of_evaluation_order(noted: &Caveats, functions: &[code::Function], overlap: &Overlap) -> Vec<Diagnostic> {
    let written = overlap.functions().filter_map(|id| noted.functions.get(id)).flat_map(|effects| &effects.writes);
    let globals = written.filter(|location| matches!(location, Location::Global(_)));
    let shared: BTreeSet<Location> = globals.chain(&noted.assigned).copied().collect();

    let mut summaries = Summaries { functions, own: &noted.functions, whole: FxHashMap::default() };
    let mut warnings = Vec::new();
    for Unordered { site, operands } in &noted.unordered {
        let operands: Vec<Effects> = operands.iter().map(|operand| summaries.with_calls(operand)).collect();
        let is_concurrent = overlap.covers(*site);
        let interfere = |own: &Effects, other: &Effects| {
            interferes_in_one_thread(own, other) || is_concurrent && interferes_through_others(own, other, &shared)
        };
        if any_pair(&operands, interfere) {
            let message = "C++ may evaluate these operands in another order, which can matter here; \
                only left to right is checked";
            let help = "evaluate them in statements of their own".to_owned();
            warnings.push(Diagnostic::new(site.span, message).with_help(help));
        }
    }
    warnings
}

/// Whether it holds of two different operands, in either order.
fn any_pair(operands: &[Effects], holds: impl Fn(&Effects, &Effects) -> bool) -> bool {
    let holds_with_later =
        |(index, own)| operands[index + 1..].iter().any(|other| holds(own, other) || holds(other, own));
    operands.iter().enumerate().any(holds_with_later)
}

fn interferes_in_one_thread(own: &Effects, other: &Effects) -> bool {
    own.writes.iter().any(|location| other.touches(location)) || own.prints && other.prints
}

/// `shared` holds the globals and members that are written while threads run.
fn interferes_through_others(own: &Effects, other: &Effects, shared: &BTreeSet<Location>) -> bool {
    let orders_other = own.orders && (other.is_atomic || shared.iter().any(|location| other.touches(location)));
    let reads_same = || own.reads.iter().any(|location| shared.contains(location) && other.touches(location));
    orders_other || own.is_atomic && other.is_atomic && reads_same()
}

fn of_output_in_pieces(noted: &Caveats, overlap: &Overlap) -> Option<Diagnostic> {
    let threads_print = overlap.in_threads().filter_map(|id| noted.functions.get(id)).any(|effects| effects.prints);
    let site = noted.outputs.iter().find(|site| threads_print && overlap.covers(**site))?;
    let message = "another thread's output may come between the pieces of this statement; \
        the outcomes show it in one piece";
    Some(Diagnostic::new(site.span, message))
}

/// What functions do together with all that they call.
struct Summaries<'s> {
    functions: &'s [code::Function],
    own: &'s FxHashMap<FunctionId, Effects>,
    whole: FxHashMap<FunctionId, Effects>,
}

impl Summaries<'_> {
    fn with_calls(&mut self, own: &Effects) -> Effects {
        let mut effects = own.clone();
        for call in &own.calls {
            if let Some(callee) = self.of_function(call.callee) {
                effects.absorb(call, callee);
            }
        }
        effects
    }

    fn of_function(&mut self, id: FunctionId) -> Option<&Effects> {
        // Passing the guard of a static variable gives the same result in any order.
        if self.functions.get(id)?.name.starts_with("__once") {
            return None;
        }
        if !self.whole.contains_key(&id) {
            let own = self.own.get(&id)?;
            // A recursive call finds this.
            self.whole.insert(id, own.clone());
            let whole = self.with_calls(own);
            self.whole.insert(id, whole);
        }
        self.whole.get(&id)
    }
}
