//! Reads the little of C++ that the generator writes, so that the reference owes nothing to the compiler either.
//!
//! A program is its globals, all starting from 0, and functions that are each a thread. `main` is taken on trust.

use super::code::{Atomic, Call, Code, Local, Op, Operator, Order, Value};

/// From the loosest to the tightest, after `||` and `&&`.
const OPERATORS: [&[(&str, Operator)]; 4] = [
    &[("==", |a, b| (a == b).into()), ("!=", |a, b| (a != b).into())],
    &[
        ("<", |a, b| (a < b).into()),
        ("<=", |a, b| (a <= b).into()),
        (">", |a, b| (a > b).into()),
        (">=", |a, b| (a >= b).into()),
    ],
    &[("+", |a, b| a + b), ("-", |a, b| a - b)],
    &[("*", |a, b| a * b)],
];

pub fn read(text: &str) -> Code {
    let lines = text.lines().filter(|line| !line.starts_with('#') && !line.starts_with("int main"));
    let mut reader = Reader { tokens: lines.flat_map(tokens).collect(), ..Reader::default() };
    reader.tokens.reverse();
    while !reader.tokens.is_empty() {
        reader.item();
    }
    assert!(!(reader.has_seq_cst && reader.has_weaker), "the reference cannot mix seq_cst with weaker orders");
    Code { interleaves: !reader.has_weaker, ..reader.code }
}

fn tokens(line: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
    let mut tokens = Vec::new();
    let mut rest = line.trim();
    while !rest.is_empty() {
        let is_pair = ["++", "==", "!=", "<=", ">=", "&&", "||"].iter().any(|pair| rest.starts_with(pair));
        let word = rest.find(|letter| !is_word(letter)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(if is_pair { 2 } else { word.max(1) });
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

#[derive(Clone, Copy)]
enum Declared {
    Local(usize),
    /// Of the mutex of that number.
    Guard(usize),
}

struct Loop {
    /// How many names were in scope outside its body.
    scope: usize,
    exits: Vec<usize>,
}

#[derive(Default)]
struct Reader<'t> {
    /// The next is last.
    tokens: Vec<&'t str>,
    code: Code,
    ops: Vec<Op>,
    scope: Vec<(&'t str, Declared)>,
    loops: Vec<Loop>,
    has_seq_cst: bool,
    has_weaker: bool,
}

impl<'t> Reader<'t> {
    fn next(&mut self) -> &'t str {
        self.tokens.pop().expect("the program goes on")
    }

    fn accept(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn expect(&mut self, text: &str) {
        for token in tokens(text) {
            assert_eq!(self.next(), token);
        }
    }

    fn skip_template_arguments(&mut self) {
        if self.accept("<") {
            while self.next() != ">" {}
        }
    }

    fn emit(&mut self, local: Local) {
        self.ops.push(Op::Local(local));
    }

    /// A jump whose target [`Self::land`] fills in.
    fn jump(&mut self, kind: fn(usize) -> Local) -> usize {
        self.emit(kind(0));
        self.ops.len() - 1
    }

    fn land(&mut self, jump: usize) {
        let here = self.ops.len();
        if let Op::Local(Local::Jump(target) | Local::JumpUnless(target)) = &mut self.ops[jump] {
            *target = here;
        }
    }

    fn negate(&mut self) {
        self.emit(Local::Push(0));
        self.emit(Local::Apply(|a, b| (a == b).into()));
    }

    fn declared(&self, name: &str) -> Option<Declared> {
        self.scope.iter().rfind(|(own, _)| *own == name).map(|(_, declared)| *declared)
    }

    /// A guard stands for its mutex.
    fn object(&self, name: &str) -> usize {
        match self.declared(name) {
            Some(Declared::Guard(mutex)) => mutex,
            _ => self.code.objects.iter().position(|(own, _)| own == name).expect(name),
        }
    }

    /// The instructions that read and write a variable.
    fn variable(&self, name: &str) -> (Local, Local) {
        if let Some(Declared::Local(slot)) = self.declared(name) {
            return (Local::Get(slot), Local::Set(slot));
        }
        let plain = self.code.plains.iter().position(|own| own == name).expect(name);
        (Local::Read(plain), Local::Write(plain))
    }

    fn item(&mut self) {
        let kind = self.next();
        if kind == "void" {
            self.next();
            self.expect("()");
            self.statement();
            return self.code.threads.push(std::mem::take(&mut self.ops));
        }
        self.skip_template_arguments();
        loop {
            let name = self.next().to_owned();
            let mut count = Value::from(kind == "std::mutex");
            if self.accept("{") {
                count = self.next().parse().unwrap();
                self.expect("}");
            }
            match kind {
                "int" => self.code.plains.push(name),
                "std::atomic" => self.code.atomics.push(name),
                _ => self.code.objects.push((name, count)),
            }
            if !self.accept(",") {
                return self.expect(";");
            }
        }
    }

    /// Ends the lives of all but the first `outer` names in scope.
    fn destroy(&mut self, outer: usize) {
        for index in (outer..self.scope.len()).rev() {
            match self.scope[index].1 {
                Declared::Guard(mutex) => self.ops.push(Op::Object(mutex, Call::Give)),
                Declared::Local(slot) => {
                    self.ops.extend([Local::Push(0), Local::Set(slot), Local::Clear].map(Op::Local))
                }
            }
        }
    }

    fn statement(&mut self) {
        let outer = self.scope.len();
        match self.next() {
            "{" => {
                while !self.accept("}") {
                    self.statement();
                }
                self.destroy(outer);
                self.scope.truncate(outer);
            }
            "if" => self.branch(),
            "while" => {
                let top = self.ops.len();
                self.primary();
                self.loop_body(top);
            }
            "for" => {
                self.for_loop();
                self.destroy(outer);
                self.scope.truncate(outer);
            }
            "break" => {
                self.expect(";");
                self.destroy(self.loops.last().unwrap().scope);
                let exit = self.jump(Local::Jump);
                self.loops.last_mut().unwrap().exits.push(exit);
            }
            "std::lock_guard" | "std::unique_lock" => {
                self.skip_template_arguments();
                let name = self.next();
                self.expect("(");
                let mutex = self.next();
                let mutex = self.object(mutex);
                self.expect(");");
                self.ops.push(Op::Object(mutex, Call::Take));
                self.scope.push((name, Declared::Guard(mutex)));
            }
            "int" => {
                let slot = self.scope.iter().filter(|(_, declared)| matches!(declared, Declared::Local(_))).count();
                self.scope.push((self.tokens.last().unwrap(), Declared::Local(slot)));
                self.statement();
            }
            ";" => {}
            first => {
                self.tokens.push(first);
                self.expression();
                self.expect(";");
                self.emit(Local::Clear);
            }
        }
    }

    fn branch(&mut self) {
        self.primary();
        let mut skip = self.jump(Local::JumpUnless);
        self.statement();
        if self.accept("else") {
            let over = self.jump(Local::Jump);
            self.land(skip);
            self.statement();
            skip = over;
        }
        self.land(skip);
    }

    /// The step stands before the body in the code, as in the text, so the first turn jumps over it.
    fn for_loop(&mut self) {
        self.expect("(");
        self.statement();
        let test = self.ops.len();
        if self.accept(";") {
            self.emit(Local::Push(1));
        } else {
            self.expression();
            self.expect(";");
        }
        let to_body = self.jump(Local::Jump);
        let step = self.ops.len();
        if !self.accept(")") {
            self.expression();
            self.expect(")");
            self.emit(Local::Clear);
        }
        self.emit(Local::Jump(test));
        self.land(to_body);
        self.loop_body(step);
    }

    /// With the condition on the stack.
    fn loop_body(&mut self, again: usize) {
        let exit = self.jump(Local::JumpUnless);
        self.loops.push(Loop { scope: self.scope.len(), exits: vec![exit] });
        self.statement();
        self.emit(Local::Jump(again));
        for exit in self.loops.pop().unwrap().exits {
            self.land(exit);
        }
    }

    fn expression(&mut self) {
        self.conjunction();
        while self.accept("||") {
            self.negate();
            self.second_operand(1, Self::conjunction);
        }
    }

    fn conjunction(&mut self) {
        self.binary(0);
        while self.accept("&&") {
            self.second_operand(0, |reader| reader.binary(0));
        }
    }

    /// Evaluates it if the value on the stack is true, and else gives `otherwise`.
    fn second_operand(&mut self, otherwise: Value, operand: fn(&mut Self)) {
        let skip = self.jump(Local::JumpUnless);
        operand(self);
        let over = self.jump(Local::Jump);
        self.land(skip);
        self.emit(Local::Push(otherwise));
        self.land(over);
    }

    fn binary(&mut self, level: usize) {
        let Some(operators) = OPERATORS.get(level) else { return self.primary() };
        self.binary(level + 1);
        while let Some((_, operator)) = operators.iter().find(|(token, _)| self.accept(token)) {
            self.binary(level + 1);
            self.emit(Local::Apply(*operator));
        }
    }

    fn primary(&mut self) {
        let token = self.next();
        if let Ok(number) = token.parse() {
            return self.emit(Local::Push(number));
        }
        match token {
            "(" => {
                self.expression();
                self.expect(")");
            }
            "!" => {
                self.primary();
                self.negate();
            }
            "++" => {
                let name = self.next();
                let (read, write) = self.variable(name);
                self.ops.extend([read, Local::Push(1), Local::Apply(|a, b| a + b), write].map(Op::Local));
            }
            "assert" => {
                self.primary();
                self.emit(Local::Assert);
            }
            "std::atomic_thread_fence" => {
                self.expect("(");
                let order = self.order();
                self.expect(")");
                self.emit(Local::Fence(order));
            }
            name if self.accept(".") => {
                let method = self.next();
                self.expect("(");
                match self.code.atomics.iter().position(|own| own == name) {
                    Some(atomic) => self.atomic_call(atomic, method),
                    None => self.object_call(self.object(name), method),
                }
                self.expect(")");
            }
            name if self.accept("=") => {
                self.expression();
                self.emit(self.variable(name).1);
            }
            name => self.emit(self.variable(name).0),
        }
    }

    /// The last argument, which may be left out.
    fn order(&mut self) -> Order {
        self.accept(",");
        let given = self.tokens.pop_if(|next| *next != ")");
        let name = given.map_or("seq_cst", |name| name.trim_start_matches("std::memory_order_"));
        self.has_seq_cst |= name == "seq_cst";
        self.has_weaker |= name != "seq_cst";
        Order {
            acquires: ["acquire", "acq_rel", "seq_cst"].contains(&name),
            releases: ["release", "acq_rel", "seq_cst"].contains(&name),
        }
    }

    fn atomic_call(&mut self, atomic: usize, method: &str) {
        let operation = match method {
            "load" => Atomic::Load,
            "store" => Atomic::Store,
            "exchange" => Atomic::Update(|_, new| new),
            "fetch_add" => Atomic::Update(|old, more| old + more),
            "fetch_sub" => Atomic::Update(|old, less| old - less),
            "compare_exchange_weak" | "compare_exchange_strong" => {
                let name = self.next();
                let Some(Declared::Local(expected)) = self.declared(name) else { panic!("{name} is not a local") };
                self.expect(",");
                Atomic::CompareExchange { expected, is_weak: method.ends_with("weak") }
            }
            "wait" => Atomic::Wait,
            "notify_one" => Atomic::NotifyOne,
            "notify_all" => Atomic::NotifyAll,
            _ => panic!("an atomic has no {method}"),
        };
        let order = match operation {
            Atomic::NotifyOne | Atomic::NotifyAll => Order { acquires: false, releases: false },
            Atomic::Load => self.order(),
            _ => {
                self.expression();
                self.order()
            }
        };
        self.ops.push(Op::Atomic(atomic, operation, order));
    }

    fn object_call(&mut self, object: usize, method: &str) {
        let calls: &[Call] = match method {
            "lock" | "acquire" => &[Call::Take],
            "try_lock" | "try_acquire" => &[Call::TryTake],
            "unlock" | "release" => &[Call::Give],
            "count_down" => &[Call::CountDown],
            "arrive_and_wait" => &[Call::CountDown, Call::AwaitZero],
            "wait" if self.tokens.last() == Some(&")") => &[Call::AwaitZero],
            "wait" => return self.condition_wait(object),
            "notify_one" => &[Call::NotifyOne],
            "notify_all" => &[Call::NotifyAll],
            _ => panic!("nothing has a {method}"),
        };
        self.ops.extend(calls.iter().map(|&call| Op::Object(object, call)));
    }

    fn condition_wait(&mut self, condition: usize) {
        let guard = self.next();
        let mutex = self.object(guard);
        let wait = [Op::Object(condition, Call::Wait { mutex }), Op::Object(mutex, Call::Take)];
        if !self.accept(",") {
            return self.ops.extend(wait);
        }
        let top = self.ops.len();
        self.expect("[] { return");
        self.expression();
        self.expect("; }");
        self.negate();
        let exit = self.jump(Local::JumpUnless);
        self.ops.extend(wait);
        self.emit(Local::Jump(top));
        self.land(exit);
    }
}
