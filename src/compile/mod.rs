//! From the syntax tree to instructions, in one pass that resolves names and checks types as it goes.
//!
//! Templates and the library's functions are lowered only when something uses them.

mod aggregates;
mod assign;
mod assumptions;
mod atomic_functions;
mod atomics;
mod builder;
mod bytes;
mod call;
mod classes;
mod conditional;
mod constant;
mod convert;
mod copies;
mod declare;
mod deduce;
mod edit;
mod effects;
mod entry;
mod evaluate;
mod exit;
mod expr;
mod functions;
mod heap;
mod init;
mod intrinsics;
mod jumps;
mod lambda;
mod lifetime;
mod litmus;
mod lookup;
mod operand;
mod operators;
mod overload;
mod passes;
mod ranking;
mod registers;
mod resolve;
mod scope;
mod standard_names;
mod statics;
mod stmt;
mod thread_locals;
mod unordered;
mod variables;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use self::builder::Builder;
use self::classes::{ClassInfo, ClassTemplate};
pub use self::edit::with_orders;
use self::exit::Exit;
use self::functions::{Instance, InstanceKey, Routine};
use self::scope::{GLOBAL, Scope, ScopeId};
use self::statics::Initialization;
use self::thread_locals::ThreadLocals;
use self::unordered::Concurrency;
use crate::program::Edition;
use crate::program::address::{Address, Allocator};
use crate::program::code::FunctionId;
use crate::program::types::{Enumeration, Scalar, Types};
use crate::program::{Interned, Order, Program};
use crate::stack::on_deep_stack;
use crate::syntax::Unit;
use crate::syntax::tree::{BinaryOp, Name};
use crate::syntax::{self, Extent};
use crate::text::Severity;
use crate::text::{Diagnostic, Source, Span};
use crate::{limits, text};

type Lowered<T> = Result<T, Diagnostic>;

struct Lowerer<'a> {
    unit: &'a Unit,
    program: Program,
    scopes: Vec<Scope<'a>>,
    routines: Vec<Routine<'a>>,
    /// Parallel to the program's classes.
    classes: Vec<ClassInfo<'a>>,
    templates: Vec<ClassTemplate<'a>>,
    /// Parallel to the program's functions.
    instances: Vec<Instance>,
    instance_ids: FxHashMap<InstanceKey, FunctionId>,
    pending: VecDeque<FunctionId>,
    initializers: VecDeque<Initialization>,
    /// The function that initialises each const global, which constant expressions may run.
    constant_objects: FxHashMap<Address, FunctionId>,
    exit: Exit,
    concurrency: Concurrency,
    /// Which of `&&`, `||` and `,` the program overloads.
    sequencing_overloads: Vec<BinaryOp>,
    /// The program casts a pointer to an integer.
    casts_addresses: bool,
    /// The names of the functions that something calls or takes the address of.
    referenced: FxHashSet<Name>,
    statics: Allocator,
    thread_locals: ThreadLocals,
    /// The latest `malloc`, which takes its type from the pointer that it is converted to.
    untyped_allocation: Option<heap::Untyped>,
    builder: Builder,
    builders_made: usize,
    instructions: usize,
    depth: u32,
    /// How often code has been lowered only to be looked at. Nested inside each other, such runs multiply.
    dry_runs: usize,
}

#[derive(Debug)]
pub struct CompileError {
    pub diagnostic: Diagnostic,
    pub source: Source,
}

impl CompileError {
    pub fn one_line(&self) -> String {
        self.diagnostic.one_line(&self.source)
    }

    pub fn render(&self, file: &str) -> String {
        self.diagnostic.render(Severity::Error, file, &self.source)
    }
}

pub fn compile(text: &str) -> Result<Program, Box<CompileError>> {
    compile_in(text, Edition::Current)
}

pub fn compile_in(text: &str, edition: Edition) -> Result<Program, Box<CompileError>> {
    let source = Source::new(text::clean(text));
    let refusal = |message: String| Diagnostic::new(Span::default(), message);
    let attempt = |extent| lower(&syntax::parse(&source, edition, extent)?, &source);
    let compile = || attempt(Extent::Needed).or_else(|_| attempt(Extent::Whole));
    let compiled = if text.len() > limits::PROGRAM_BYTES {
        Err(refusal(format!("the program is larger than the limit of {} MiB", limits::PROGRAM_BYTES >> 20)))
    } else {
        on_deep_stack(compile).unwrap_or_else(|error| Err(refusal(format!("cannot start the compiler: {error}"))))
    };
    compiled.map_err(|diagnostic| Box::new(CompileError { diagnostic, source }))
}

fn lower(unit: &Unit, source: &Source) -> Lowered<Program> {
    let enumerators = (0..).zip(Order::ATOMIC).map(|(value, order)| (order.name().to_owned(), value)).collect();
    let memory_order = Enumeration { name: "memory_order".into(), underlying: Scalar::I32, enumerators };
    let program = Program {
        source: source.clone(),
        edition: unit.edition,
        types: Types { classes: Vec::new(), enums: vec![memory_order] },
        functions: Vec::new(),
        entry: 0,
        root_threads: Vec::new(),
        shapes: Vec::new(),
        globals: Vec::new(),
        observed: Vec::new(),
        interned: Interned::default(),
        constants: Vec::new(),
        labels: unit.labels.iter().cloned().collect(),
        order_sites: Vec::new(),
        uses_consume: false,
        has_unacquired_loads: false,
        unreleased_stores: Default::default(),
        litmus: unit.litmus.clone(),
        warnings: unit.warnings.clone(),
    };
    let mut lowerer = Lowerer {
        unit,
        program,
        scopes: Scope::roots(),
        routines: Vec::new(),
        classes: Vec::new(),
        templates: Vec::new(),
        instances: Vec::new(),
        instance_ids: FxHashMap::default(),
        pending: VecDeque::new(),
        initializers: VecDeque::new(),
        constant_objects: FxHashMap::default(),
        exit: Exit::default(),
        concurrency: Concurrency::default(),
        sequencing_overloads: Vec::new(),
        casts_addresses: false,
        referenced: FxHashSet::default(),
        statics: Allocator::default(),
        thread_locals: ThreadLocals::default(),
        untyped_allocation: None,
        builder: Builder::new(0, GLOBAL, 0),
        builders_made: 0,
        instructions: 0,
        depth: 0,
        dry_runs: 0,
    };
    lowerer.whole_program()?;
    let mut program = lowerer.program;
    passes::mark_later_stores(&mut program.functions);
    program.has_unacquired_loads = passes::has_unacquired_loads(&program.functions);
    program.unreleased_stores = passes::unreleased_stores(&program.functions);
    program.constants.sort_unstable();
    program.constants.dedup();
    program.warnings.sort_by_key(|warning| warning.span);
    program.warnings.dedup();
    Ok(program)
}

impl Lowerer<'_> {
    /// Guards recursion, and moves an error from inside the library to the user's code that led there.
    fn nested<T>(&mut self, span: Span, body: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        if self.depth > 2 * limits::NESTING || self.dry_runs > limits::INSTRUCTIONS {
            return Err(Diagnostic::new(
                span,
                format!("expressions or templates nest past the limit of {} levels", limits::NESTING),
            ));
        }
        if self.classes.len() + self.instances.len() > limits::DEFINITIONS {
            let message =
                format!("the program needs more than the limit of {} classes and functions", limits::DEFINITIONS);
            return Err(Diagnostic::new(span, message));
        }
        self.depth += 1;
        let result = body(self);
        self.depth -= 1;
        result.map_err(|error| if error.span.in_library() { Diagnostic { span, ..error } } else { error })
    }

    fn in_scope<T>(&mut self, scope: ScopeId, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.builder.scope, scope);
        let result = body(self);
        self.builder.scope = outer;
        result
    }

    /// Runs `body` with a builder of its own, and returns that too.
    fn with_builder<T>(
        &mut self,
        scope: ScopeId,
        parameters: usize,
        body: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<(T, Builder)> {
        self.builders_made += 1;
        let outer = std::mem::replace(&mut self.builder, Builder::new(self.builders_made, scope, parameters));
        let result = body(self);
        let inner = std::mem::replace(&mut self.builder, outer);
        Ok((result?, inner))
    }

    /// Whether to compile as the frozen edition did, where that departs from C++.
    fn is_frozen(&self) -> bool {
        self.unit.edition.is_frozen()
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.program.warnings.push(warning);
    }

    fn type_name(&self, ty: &crate::program::types::Type) -> String {
        self.program.types.name(ty)
    }
}
