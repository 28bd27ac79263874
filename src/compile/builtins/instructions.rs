//! The intrinsics that are one instruction each.

use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::operand::Operand;
use crate::compile::{calls, conversions, types};
use crate::program::Storage;
use crate::program::code::{Failure, Input, Op, Service};
use crate::program::sync::{Family, MutexKind, Queue, SyncOp};
use crate::program::types::Type;
use crate::syntax::tree::Expr;
use crate::text::{Diagnostic, Span};

/// One that takes scalars.
pub struct Primitive {
    op: Op,
    result: Type,
}

pub fn primitive(cx: &Compiler, name: &str, arguments: usize) -> Option<Primitive> {
    let service = Op::Service;
    let (op, result) = match (name, arguments) {
        ("__join", 1) => (Op::Join, Type::Void.pointer()),
        ("__free", 1) => (Op::Delete(Storage::Raw), Type::Void),
        ("__thread_id", 0) => (service(Service::ThreadId), Type::SIZE),
        ("__next_thread_id", 0) => (service(Service::NextThreadId), Type::SIZE),
        ("__detach", 1) => (service(Service::Detach), Type::Void),
        ("__exit_thread", 1) => (service(Service::ExitThread), Type::Void),
        ("__exit_program", 0) => (service(Service::ExitProgram), Type::Void),
        ("__abort", 1) => (service(Service::Fail(Failure::Assertion)), Type::Void),
        ("__undefined", 1) => (service(Service::Fail(Failure::Undefined)), Type::Void),
        ("__unsupported", 1) => (service(Service::Fail(Failure::Unsupported)), Type::Void),
        ("__print", 1) => (service(Service::Print), Type::Void),
        ("__is_text", 1) => (service(Service::IsText), Type::BOOL),
        ("__length", 1) => (service(Service::TextLength), Type::SIZE),
        ("__concatenate", 2) => (service(Service::Concatenate), types::text(cx)),
        ("__substring", 3) => (service(Service::Substring), types::text(cx)),
        _ => return None,
    };
    Some(Primitive { op, result })
}

pub fn call_primitive<'a>(
    cx: &mut Compiler<'a>,
    primitive: Primitive,
    arguments: &'a [Expr],
    span: Span,
) -> Lowered<Operand> {
    let operands = calls::lower_in_order(cx, arguments)?;
    let inputs = scalars(cx, operands)?;
    Ok(Operand::value(cx.code.compute(primitive.op, &inputs, span), primitive.result, span))
}

/// An operation on a mutex, a condition variable or another object of the machine.
pub fn sync_op(name: &str) -> Option<SyncOp> {
    use MutexKind::{Posix, Recursive, Standard};
    Some(match name {
        "__lock" => SyncOp::Lock(Posix),
        "__lock_standard" => SyncOp::Lock(Standard),
        "__lock_recursive" => SyncOp::Lock(Recursive),
        "__try_lock" => SyncOp::TryLock { kind: Posix, weak: false },
        "__try_lock_weak" => SyncOp::TryLock { kind: Posix, weak: true },
        "__try_lock_standard" => SyncOp::TryLock { kind: Standard, weak: true },
        "__try_lock_recursive" => SyncOp::TryLock { kind: Recursive, weak: true },
        "__unlock" => SyncOp::Unlock,
        "__unlock_to_wait" => SyncOp::UnlockToWait,
        "__enqueue" => SyncOp::Enqueue(Queue::Condition),
        "__wake" => SyncOp::Wake(Queue::Condition),
        "__notify_one" => SyncOp::NotifyOne(Queue::Condition),
        "__notify_all" => SyncOp::NotifyAll(Queue::Condition),
        "__acquire" => SyncOp::Acquire,
        "__try_acquire" => SyncOp::TryAcquire { weak: false },
        "__try_acquire_weak" => SyncOp::TryAcquire { weak: true },
        "__release" => SyncOp::Release,
        "__count_down" => SyncOp::CountDown,
        "__await_zero" => SyncOp::AwaitZero,
        "__test_zero" => SyncOp::TestZero,
        "__arrive" => SyncOp::Arrive { drops: false },
        "__arrive_and_drop" => SyncOp::Arrive { drops: true },
        "__end_phase" => SyncOp::EndPhase,
        "__await_phase" => SyncOp::AwaitPhase,
        "__begin_once" => SyncOp::BeginOnce,
        "__end_once" => SyncOp::EndOnce,
        "__add_owner" => SyncOp::AddOwner,
        "__drop_owner" => SyncOp::DropOwner,
        "__count_owners" => SyncOp::CountOwners,
        "__retire_mutex" => SyncOp::Retire(Family::Mutex),
        "__retire_condition" => SyncOp::Retire(Family::Queue(Queue::Condition)),
        "__retire_semaphore" => SyncOp::Retire(Family::Semaphore),
        "__retire_barrier" => SyncOp::Retire(Family::Barrier),
        _ => return None,
    })
}

/// The first argument is the object's cell.
pub fn call_sync_op<'a>(cx: &mut Compiler<'a>, op: SyncOp, arguments: &'a [Expr], span: Span) -> Lowered<Operand> {
    let mut operands = calls::lower_in_order(cx, arguments)?.into_iter();
    let object = operands.next().ok_or_else(|| Diagnostic::new(span, "expected an object to synchronise on"))?;
    let mut inputs = vec![object.address(&mut cx.code)?];
    inputs.extend(scalars(cx, operands)?);
    Ok(Operand::value(cx.code.compute(Op::Sync(op), &inputs, span), Type::LONG, span))
}

fn scalars(cx: &mut Compiler, operands: impl IntoIterator<Item = Operand>) -> Lowered<Vec<Input>> {
    let mut values = Vec::new();
    for operand in operands {
        let (value, _) = conversions::scalar(cx, operand)?;
        values.push(value);
    }
    Ok(values)
}
