//! The members and operators of `std::atomic`, `std::atomic_ref` and `std::atomic_flag`.

use super::init::Style;
use super::operand::{Operand, Place};
use super::{Lowered, Lowerer};
use crate::program::arithmetic::Fetch;
use crate::program::code::{Atomic, Input, Op, Service};
use crate::program::sync::{Queue, SyncOp};
use crate::program::types::{Scalar, Type};
use crate::program::{Order, OrderRole, OrderSite};
use crate::syntax::tree::{BinaryOp, Path};
use crate::text::{Diagnostic, Span};
use crate::text::{count, list, suggestion};

pub const SEQ_CST: Input = Input::Constant(Order::SeqCst as u64);

/// Each member with the number of values that it takes before its orders.
pub const METHODS: [(&str, usize); 26] = [
    ("load", 0),
    ("store", 1),
    ("exchange", 1),
    ("compare_exchange_weak", 2),
    ("compare_exchange_strong", 2),
    ("fetch_add", 1),
    ("fetch_sub", 1),
    ("fetch_and", 1),
    ("fetch_or", 1),
    ("fetch_xor", 1),
    ("fetch_max", 1),
    ("fetch_min", 1),
    ("store_add", 1),
    ("store_sub", 1),
    ("store_and", 1),
    ("store_or", 1),
    ("store_xor", 1),
    ("store_max", 1),
    ("store_min", 1),
    ("test_and_set", 0),
    ("test", 0),
    ("clear", 0),
    ("wait", 1),
    ("notify_one", 0),
    ("notify_all", 0),
    ("is_lock_free", 0),
];

/// An atomic object, by its address and the type of its value.
#[derive(Clone)]
pub struct Cell {
    pub address: Input,
    pub ty: Type,
}

/// A call's orders.
pub struct Orders {
    pub given: Vec<Operand>,
    /// Whether the call would take one more argument, were it written in.
    pub optional: bool,
    pub call: Span,
}

impl Lowerer<'_> {
    fn cell(&mut self, object: &Operand) -> Lowered<Cell> {
        Ok(match &object.ty {
            Type::AtomicRef(value) => {
                Cell { address: self.converted_value(object.clone(), &object.ty, Style::Copy)?, ty: Type::clone(value) }
            }
            ty => Cell { address: self.address_of(object)?, ty: ty.without_atomic().clone() },
        })
    }

    /// A value as an atomic holds it. A struct is packed into one cell.
    pub fn atomic_operand(&mut self, value: Operand, ty: &Type) -> Lowered<Input> {
        if ty.is_value() {
            return self.converted_value(value, ty, Style::Copy);
        }
        let span = value.span;
        let object = self.bind(value, ty).and_then(|object| self.place_of(&object))?;
        let cells: Vec<Input> = (0..self.size_of(ty, span)?.cells)
            .map(|offset| self.builder.load(object.part(offset), true, false, span))
            .collect();
        Ok(self.builder.compute(Op::Service(Service::Pack), &cells, span))
    }

    fn write_unpacked(&mut self, place: Place, packed: Input, ty: &Type, span: Span) {
        if ty.is_value() {
            return self.builder.store(place, packed, false, span);
        }
        for offset in 0..self.program.types.size(ty).cells {
            let value = self.builder.compute(Op::Service(Service::Unpack), &[packed, Input::Constant(offset)], span);
            self.builder.store(place.part(offset), value, false, span);
        }
    }

    fn atomic_result(&mut self, packed: Input, ty: &Type, span: Span) -> Lowered<Operand> {
        if ty.is_value() {
            return Ok(Operand::value(packed, ty.clone(), span));
        }
        let object = self.temporary(ty, span)?;
        self.write_unpacked(self.place_of(&object)?, packed, ty, span);
        Ok(object)
    }

    pub fn implicit_load(&mut self, object: Operand) -> Lowered<Operand> {
        let cell = self.cell(&object)?;
        let loaded = self.builder.compute(Op::Atomic(Atomic::Load), &[cell.address, SEQ_CST], object.span);
        self.atomic_result(loaded, &cell.ty, object.span)
    }

    /// `=`, `+=`, `++` and the like, all of which are seq_cst.
    pub fn atomic_assignment(
        &mut self,
        op: Option<BinaryOp>,
        gives_old: bool,
        target: Operand,
        value: Operand,
        span: Span,
    ) -> Lowered<Operand> {
        let cell = self.cell(&target)?;
        let fetch = match op {
            None => {
                let value = self.atomic_operand(value, &cell.ty)?;
                self.builder.emit(Op::Atomic(Atomic::Store), &[cell.address, SEQ_CST, value], span);
                return self.atomic_result(value, &cell.ty, span);
            }
            Some(BinaryOp::Add) => Fetch::Add,
            Some(BinaryOp::Sub) => Fetch::Sub,
            Some(BinaryOp::BitAnd) => Fetch::And,
            Some(BinaryOp::BitOr) => Fetch::Or,
            Some(BinaryOp::BitXor) => Fetch::Xor,
            Some(op) => {
                return Err(Diagnostic::new(
                    span,
                    format!("an atomic has no `{}=`: use a compare-exchange loop", op.symbol()),
                ));
            }
        };
        self.fetch(fetch, gives_old, &cell, value, SEQ_CST, span)
    }

    pub fn fetch(
        &mut self,
        fetch: Fetch,
        gives_old: bool,
        cell: &Cell,
        value: Operand,
        order: Input,
        span: Span,
    ) -> Lowered<Operand> {
        let is_bitwise = matches!(fetch, Fetch::And | Fetch::Or | Fetch::Xor);
        let (scalar, operand) = match cell.ty {
            Type::Pointer(_) if matches!(fetch, Fetch::Add | Fetch::Sub) => {
                let (count, step) = (
                    self.converted_value(value, &Type::LONG, Style::Copy)?,
                    self.stride(&cell.ty, span)? * crate::program::address::CELL_WIDTH,
                );
                (Scalar::U64, self.builder.binary(BinaryOp::Mul, Scalar::U64, count, Input::Constant(step), span))
            }
            Type::Pointer(_) if !is_bitwise => (Scalar::U64, self.converted_value(value, &cell.ty, Style::Copy)?),
            Type::Scalar(scalar) if scalar != Scalar::Bool && !(scalar.is_float() && is_bitwise) => {
                (scalar, self.converted_value(value, &cell.ty, Style::Copy)?)
            }
            _ => {
                return Err(Diagnostic::new(
                    span,
                    format!("`atomic<{}>` has no `fetch_{}`", self.type_name(&cell.ty), fetch.name()),
                ));
            }
        };
        let old = self.builder.compute(Op::Atomic(Atomic::Fetch(fetch, scalar)), &[cell.address, order, operand], span);
        let result =
            if gives_old { old } else { self.builder.compute(Op::Fetched(fetch, scalar), &[old, operand], span) };
        Ok(Operand::value(result, cell.ty.clone(), span))
    }

    /// C++26's `store_add` and the like. They are not reads, so they should give nothing to acquire.
    fn modify_write(&mut self, fetch: Fetch, cell: &Cell, value: Operand, orders: &Orders) -> Lowered<Operand> {
        let (order, span) = (self.order(orders, 0, OrderRole::Store)?, orders.call);
        let never_acquires = order.constant().and_then(Order::from_value).is_some_and(|order| !order.acquires());
        if !never_acquires || self.unit.vocabulary.mentions("atomic_thread_fence") {
            let message = format!(
                "this is checked as `fetch_{}`, whose read can acquire through seq_cst or a later fence, as this cannot",
                fetch.name()
            );
            self.concurrency.warnings.push(Diagnostic::new(span, message));
        }
        self.fetch(fetch, true, cell, value, order, span).map(|_| Operand::void(span))
    }

    /// `is_lock_free` and `is_always_lock_free`: no processor has an atomic operation on more than 16 bytes.
    pub fn is_lock_free(&self, value: &Type) -> u64 {
        u64::from(self.program.types.size(value).bytes <= 16 || self.is_frozen())
    }

    /// The order at `index`, checked against what the operation can take.
    pub fn order(&mut self, orders: &Orders, index: usize, role: OrderRole) -> Lowered<Input> {
        let given = orders.given.get(index);
        let input =
            given.map_or(Ok(SEQ_CST), |given| self.converted_value(given.clone(), &Type::ORDER, Style::Copy))?;
        let Some(value) = input.constant() else { return Ok(input) };
        let argument =
            given.map_or(Span { end: orders.call.last_byte().start, ..orders.call.last_byte() }, |given| given.span);
        let order = Order::from_value(value).ok_or_else(|| Diagnostic::new(argument, "expected a memory order"))?;
        self.program.uses_consume |= order == Order::Consume;
        let allowed = order.restricted_to(role);
        if allowed != order {
            let refusal = Diagnostic::new(argument, role.refusal(order));
            if self.program.litmus.is_none() {
                return Err(refusal.with_help(format!("it takes {}", list(role.orders().map(Order::name)))));
            }
            self.warn(refusal.with_help(format!("as in herd7, it acts as {}", allowed.name())));
        }
        // What a macro expands to all has the span of the macro's use.
        let is_spelt_out =
            !orders.call.in_library() && orders.call.start < argument.start && argument.end < orders.call.end;
        let is_insertable = orders.optional && self.program.source.slice(orders.call).contains('.');
        if index == 0
            && is_spelt_out
            && (given.is_some() || is_insertable)
            && self.program.order_site(orders.call).is_none()
        {
            self.program.order_sites.push(OrderSite { operation: orders.call, argument, role, order });
        }
        Ok(Input::Constant(allowed as u64))
    }

    pub fn atomic_method(
        &mut self,
        object: Operand,
        member: &Path,
        arguments: Vec<Operand>,
        span: Span,
    ) -> Lowered<Operand> {
        let (cell, name) = (self.cell(&object)?, &*member.last.name);
        if !METHODS.iter().any(|(method, _)| *method == name) {
            let error = Diagnostic::new(
                member.span,
                format!("an atomic has no member `{name}`, or memorder does not support it"),
            );
            return Err(error.with_help(suggestion(name, METHODS.map(|(method, _)| method))));
        }
        self.atomic_operation(name, cell, arguments, true, span)
    }

    pub fn atomic_operation(
        &mut self,
        name: &str,
        cell: Cell,
        mut values: Vec<Operand>,
        optional: bool,
        span: Span,
    ) -> Lowered<Operand> {
        let needed = METHODS.iter().find(|(method, _)| *method == name).map_or(0, |(_, needed)| *needed);
        let most_orders = if name.starts_with("notify") { 0 } else { needed.max(1) };
        let takes_order_as_value =
            values.iter().take(needed).any(|value| value.ty == Type::ORDER && cell.ty != Type::ORDER);
        if !(needed..=needed + most_orders).contains(&values.len())
            || takes_order_as_value
            || values[needed..].iter().any(|order| order.ty != Type::ORDER && order.ty != Type::INT)
        {
            return Err(Diagnostic::new(
                span,
                format!(
                    "`{name}` takes {}, then at most {}",
                    count(needed, "value"),
                    count(most_orders, "memory order")
                ),
            ));
        }
        let orders = Orders { given: values.split_off(needed), optional, call: span };
        if let Some(fetch) = Fetch::ALL.into_iter().find(|fetch| name.strip_prefix("fetch_") == Some(fetch.name())) {
            let order = self.order(&orders, 0, OrderRole::Update)?;
            return self.fetch(fetch, true, &cell, values.remove(0), order, span);
        }
        if let Some(fetch) = Fetch::ALL.into_iter().find(|fetch| name.strip_prefix("store_") == Some(fetch.name())) {
            return self.modify_write(fetch, &cell, values.remove(0), &orders);
        }
        let operand = values.pop().map_or(Ok(Input::Constant(u64::from(name == "test_and_set"))), |value| {
            self.atomic_operand(value, &cell.ty)
        })?;
        let (atomic, role) = match name {
            "is_lock_free" => return Ok(Operand::constant(self.is_lock_free(&cell.ty), Type::BOOL, span)),
            "wait" => return self.wait(&cell, operand, &orders),
            "load" | "test" => (Atomic::Load, OrderRole::Load),
            "store" | "clear" => (Atomic::Store, OrderRole::Store),
            "exchange" | "test_and_set" => (Atomic::Exchange, OrderRole::Update),
            "notify_one" | "notify_all" => {
                let notify = if name == "notify_one" { SyncOp::NotifyOne } else { SyncOp::NotifyAll };
                self.builder.emit(Op::Sync(notify(Queue::Atomic)), &[cell.address], span);
                return Ok(Operand::void(span));
            }
            _ => return self.compare_exchange(name.ends_with("weak"), &cell, values.remove(0), operand, &orders),
        };
        let order = self.order(&orders, 0, role)?;
        let read = self.builder.compute(Op::Atomic(atomic), &[cell.address, order, operand], span);
        if atomic == Atomic::Store { Ok(Operand::void(span)) } else { self.atomic_result(read, &cell.ty, span) }
    }

    /// [atomics.wait]: load, and if the value is still the old one, block and start again.
    fn wait(&mut self, cell: &Cell, old: Input, orders: &Orders) -> Lowered<Operand> {
        let (order, again, span) = (self.order(orders, 0, OrderRole::Load)?, self.builder.label(), orders.call);
        self.builder.place_loop_head(again, span);
        let current = self.builder.compute(Op::Atomic(Atomic::Wait), &[cell.address, order], span);
        let is_unchanged = self.builder.binary(BinaryOp::Eq, Scalar::U64, current, old, span);
        self.when(is_unchanged, span, |this| {
            if !this.program.edition.is_frozen() {
                let blocks = this.builder.compute(Op::Sync(SyncOp::Enqueue(Queue::Atomic)), &[cell.address], span);
                this.builder.jump_unless(blocks, again, span);
                this.builder.emit(Op::Sync(SyncOp::Wake(Queue::Atomic)), &[cell.address], span);
            }
            this.builder.jump(again, span);
            Ok(())
        })?;
        Ok(Operand::void(span))
    }

    fn compare_exchange(
        &mut self,
        weak: bool,
        cell: &Cell,
        expected: Operand,
        desired: Input,
        orders: &Orders,
    ) -> Lowered<Operand> {
        let span = orders.call;
        let is_variable = expected.is_lvalue()
            && expected.known().is_none()
            && self.program.types.size(&expected.ty).bytes == self.program.types.size(&cell.ty).bytes;
        if !is_variable {
            let message = format!(
                "the expected value must be a variable of type `{}`, because a failure writes to it",
                self.type_name(&cell.ty)
            );
            return Err(Diagnostic::new(expected.span, message));
        }
        let mut inputs = vec![
            cell.address,
            self.order(orders, 0, OrderRole::Update)?,
            desired,
            self.atomic_operand(expected.clone(), &cell.ty)?,
        ];
        if orders.given.len() == 2 {
            inputs.push(self.order(orders, 1, OrderRole::FailedExchange)?);
        }
        let seen = self.builder.compute(Op::Atomic(Atomic::CompareExchange { weak }), &inputs, span);
        let succeeded = self.builder.compute(Op::ExchangeSucceeded, &[seen], span);
        let (failed, place) = (self.is_zero(succeeded, span), self.place_of(&expected)?);
        self.when(failed, span, |this| {
            this.write_unpacked(place, seen, &cell.ty, span);
            Ok(())
        })?;
        Ok(Operand::value(succeeded, Type::BOOL, span))
    }
}
