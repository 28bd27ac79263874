//! Warns where C++ allows several orders, memorder tries one, and the choice can change the verdict.
//!
//! That is so for operands and arguments that interfere with each other, and for output that is written in pieces.
//! The places are noted while lowering, and judged at the end, when it is known what each function does.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, Cleanup};
use super::effects::{Cell, Effects};
use super::operand::Operand;
use super::{Lowered, Lowerer};
use crate::program::code::{FunctionId, Input};
use crate::program::types::{Field, Type};
use crate::syntax::tree::{BinaryOp, Expr, ExprKind};
use crate::text::{Diagnostic, Span};

/// Only this many operands of one call are compared with each other.
const MOST_OPERANDS: usize = 32;

#[derive(Clone, Copy)]
struct Site {
    function: FunctionId,
    span: Span,
}

#[derive(Default)]
pub struct Concurrency {
    pub has_threads: bool,
    /// Each place that joins a thread, with its function.
    pub joins: Vec<(FunctionId, u32)>,
    /// Warnings that hold only if the program turns out to have threads.
    pub warnings: Vec<Diagnostic>,
    functions: FxHashMap<FunctionId, Effects>,
    operands: Vec<(Site, Vec<Effects>)>,
    outputs: Vec<Site>,
    member_names: IndexSet<String>,
    /// The members that something other than an initializer assigns to.
    assigned: BTreeSet<Cell>,
}

/// Which code may run while another thread does.
struct Overlap {
    /// What threads other than the main one may run.
    in_threads: FxHashSet<FunctionId>,
    /// What `main` calls before its last join.
    early: FxHashSet<FunctionId>,
    main: Option<FunctionId>,
    last_join: u32,
}

impl Overlap {
    fn covers(&self, Site { function, span }: Site) -> bool {
        let is_early = self.early.contains(&function) || self.main == Some(function) && span.start < self.last_join;
        self.in_threads.contains(&function) || is_early && !self.in_threads.is_empty()
    }
}

impl<'a> Lowerer<'a> {
    pub fn note_function(&mut self, id: FunctionId, builder: &Builder) {
        self.concurrency.functions.insert(id, Effects::of(&builder.code, Input::ZERO).0);
    }

    /// Pointers cannot be followed, so a member that is reached through one is known by its name.
    pub fn note_member(&mut self, field: &Field, span: Span) {
        if field.ty.without_reference().is_value() && !span.in_library() {
            let (number, _) = self.concurrency.member_names.insert_full(field.name.clone());
            self.builder.members.push(Cell::Member(number));
        }
    }

    /// Lowers what is assigned to.
    pub fn target(&mut self, target: &'a Expr) -> Lowered<Operand> {
        let members = self.builder.members.len();
        let operand = self.expr(target)?;
        if matches!(target.kind, ExprKind::Name(_) | ExprKind::Member { .. }) && operand.ty.is_value() {
            self.concurrency.assigned.extend(self.builder.members[members..].last());
        }
        Ok(operand)
    }

    /// Lowers an operand, and gives what it does, counting the read that is still to come if it is a variable.
    pub fn observed(&mut self, lower: impl FnOnce(&mut Self) -> Lowered<Operand>) -> Lowered<(Operand, Effects)> {
        let (start, members) = (self.builder.code.len(), self.builder.members.len());
        let operand = lower(self)?;
        if operand.span.in_library() {
            return Ok((operand, Effects::default()));
        }
        let unread = operand.place().filter(|place| place.known.is_none() && place.held.is_none());
        let end = self.builder.code.len();
        let address = unread.map_or(Input::ZERO, |place| self.builder.address(place, operand.span));
        let (mut effects, cell) = Effects::of(&self.builder.code[start..], address);
        self.builder.code.truncate(end);
        effects.reads.extend(&self.builder.members[members..]);
        match operand.ty {
            Type::Atomic(_) | Type::AtomicRef(_) => effects.load_atomic(cell, true),
            _ if operand.ty.is_value() && unread.is_some() => drop(effects.reads.insert(cell)),
            _ => {}
        }
        Ok((operand, effects))
    }

    /// The arguments of a call, which C++ may evaluate in any order ([expr.call]).
    pub fn unordered_arguments(&mut self, expressions: &'a [Expr], call: Span) -> Lowered<Vec<Operand>> {
        if expressions.len() < 2 || expressions.iter().any(|own| matches!(own.kind, ExprKind::Expansion(..))) {
            return self.arguments(expressions);
        }
        let (mut operands, mut each) = (Vec::new(), Vec::new());
        for expression in expressions {
            let (operand, effects) = self.observed(|this| this.expr(expression))?;
            // An atomic that is named as an argument is passed by reference.
            each.extend((!matches!(operand.ty, Type::Atomic(_))).then_some(effects));
            operands.push(operand);
        }
        self.note_unordered(each, call);
        Ok(operands)
    }

    pub fn note_unordered(&mut self, mut operands: Vec<Effects>, span: Span) {
        operands.retain(|effects| !effects.is_empty());
        operands.truncate(MOST_OPERANDS);
        if let (Some(function), 2.., true) =
            (self.builder.function, operands.len(), operands.iter().any(Effects::is_active))
        {
            self.concurrency.operands.push((Site { function, span }, operands));
        }
    }

    /// Notes `left << …` if it is the second piece that a statement writes to a standard stream, under no lock.
    pub fn note_output(&mut self, left: &Expr, span: Span) {
        let ExprKind::Binary(BinaryOp::Shl, stream, _) = &left.kind else { return };
        let is_standard =
            matches!(&stream.kind, ExprKind::Name(path) if matches!(&*path.last.name, "cout" | "cerr" | "clog"));
        let is_lock =
            |cleanup: &Cleanup| matches!(cleanup, Cleanup::Object(_, ty) if self.type_name(ty).contains("lock"));
        if let (true, Some(function)) =
            (is_standard && !self.builder.cleanups.iter().any(is_lock), self.builder.function)
        {
            self.concurrency.outputs.push(Site { function, span });
        }
    }

    pub fn warn_of_orders(&mut self) {
        let noted = std::mem::take(&mut self.concurrency);
        if noted.has_threads {
            self.program.warnings.extend(noted.warnings.iter().cloned());
        }
        if noted.operands.is_empty() && noted.outputs.is_empty() {
            return;
        }
        let overlap = self.overlap(&noted);
        let mut summaries = Summaries { lowerer: self, own: &noted.functions, whole: FxHashMap::default() };
        let concurrent = overlap.in_threads.iter().chain(&overlap.early).chain(&overlap.main);
        let written = concurrent.filter_map(|function| noted.functions.get(function)).flat_map(|own| &own.writes);
        let globals = written.filter(|cell| matches!(cell, Cell::Global(_)));
        let shared: BTreeSet<Cell> = globals.chain(&noted.assigned).copied().collect();
        let mut warnings = Vec::new();
        for (site, operands) in &noted.operands {
            let operands: Vec<Effects> = operands.iter().map(|own| summaries.with_calls(own)).collect();
            let shared = overlap.covers(*site).then_some(&shared);
            let is_affected = |(index, own)| {
                operands.iter().enumerate().any(|(at, other)| at != index && interferes(own, other, shared))
            };
            if operands.iter().enumerate().any(is_affected) {
                let message = "C++ may evaluate these operands in another order, which can matter here; \
                    only left to right is checked";
                let help = "evaluate them in statements of their own".to_owned();
                warnings.push(Diagnostic::new(site.span, message).with_help(help));
            }
        }
        let threads_print = overlap.in_threads.iter().any(|id| noted.functions.get(id).is_some_and(|own| own.prints));
        if let Some(site) = noted.outputs.iter().find(|site| threads_print && overlap.covers(**site)) {
            let message = "another thread's output may come between the pieces of this statement; \
                the outcomes show it in one piece";
            warnings.push(Diagnostic::new(site.span, message));
        }
        self.program.warnings.extend(warnings);
    }

    fn overlap(&self, noted: &Concurrency) -> Overlap {
        let reachable = |mut pending: Vec<FunctionId>| {
            let mut reached = FxHashSet::default();
            while let Some(function) = pending.pop() {
                if let (true, Some(own)) = (reached.insert(function), noted.functions.get(&function)) {
                    pending.extend(own.calls.iter().map(|call| call.callee));
                }
            }
            reached
        };
        let main = self.program.functions.iter().position(|function| function.name == "main");
        let joins = noted.joins.iter().filter(|(function, _)| Some(*function) == main);
        let last_join = joins.map(|(_, at)| *at).max().unwrap_or(u32::MAX);
        let escaping = noted.functions.values().filter(|_| noted.has_threads).flat_map(|own| &own.escapes);
        let escaping =
            escaping.copied().filter(|&id| self.program.functions.get(id).is_some_and(|own| own.name != "destructor"));
        let calls = main.and_then(|main| noted.functions.get(&main)).into_iter().flat_map(|own| &own.calls);
        let early = calls.filter(|call| call.at < last_join).map(|call| call.callee);
        Overlap { in_threads: reachable(escaping.collect()), early: reachable(early.collect()), main, last_join }
    }
}

/// `shared` holds the globals and members that are written, if other threads may be running.
fn interferes(own: &Effects, other: &Effects, shared: Option<&BTreeSet<Cell>>) -> bool {
    let in_one_thread = own.writes.iter().any(|cell| other.touches(cell)) || own.prints && other.prints;
    let between_threads = |shared: &BTreeSet<Cell>| {
        own.orders && (other.is_atomic || shared.iter().any(|cell| other.touches(cell)))
            || own.is_atomic
                && other.is_atomic
                && own.reads.iter().any(|cell| shared.contains(cell) && other.touches(cell))
    };
    in_one_thread || shared.is_some_and(between_threads)
}

/// What functions do together with all that they call.
struct Summaries<'s, 'a> {
    lowerer: &'s Lowerer<'a>,
    own: &'s FxHashMap<FunctionId, Effects>,
    whole: FxHashMap<FunctionId, Effects>,
}

impl Summaries<'_, '_> {
    fn with_calls(&mut self, own: &Effects) -> Effects {
        let mut effects = own.clone();
        for call in &own.calls {
            // Passing the guard of a static variable gives the same result in any order.
            let is_guard =
                self.lowerer.program.functions.get(call.callee).is_none_or(|own| own.name.starts_with("__once"));
            if let (false, false, Some(callee)) =
                (is_guard, self.whole.contains_key(&call.callee), self.own.get(&call.callee))
            {
                // A recursive call finds this.
                self.whole.insert(call.callee, callee.clone());
                let whole = self.with_calls(callee);
                self.whole.insert(call.callee, whole);
            }
            self.whole.get(&call.callee).into_iter().for_each(|callee| effects.absorb(call, callee));
        }
        effects
    }
}
