//! Statements: blocks, declarations, branches and loops.

use super::{Declared, Loop, Reader};
use crate::tests::blocking::code::{Call, Local, Op};

impl Reader<'_> {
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

    pub(super) fn statement(&mut self) {
        match self.next() {
            "{" => self.scoped(Self::block),
            "if" => self.branch(),
            "while" => self.while_loop(),
            "for" => self.scoped(Self::for_loop),
            "break" => self.leave_loop(),
            "std::lock_guard" | "std::unique_lock" => self.guard(),
            "int" => self.local(),
            ";" => {}
            first => {
                self.tokens.push(first);
                self.expression();
                self.expect(";");
                self.emit(Local::Clear);
            }
        }
    }

    /// Reads something whose names end with it.
    fn scoped(&mut self, read: fn(&mut Self)) {
        let outer = self.scope.len();
        read(self);
        self.destroy(outer);
        self.scope.truncate(outer);
    }

    fn block(&mut self) {
        while !self.accept("}") {
            self.statement();
        }
    }

    fn guard(&mut self) {
        self.skip_template_arguments();
        let name = self.next();
        self.expect("(");
        let mutex = self.next();
        let mutex = self.object(mutex);
        self.expect(");");
        self.ops.push(Op::Object(mutex, Call::Take));
        self.scope.push((name, Declared::Guard(mutex)));
    }

    /// Declares the name, and reads the rest as an assignment to it.
    fn local(&mut self) {
        let slot = self.scope.iter().filter(|(_, declared)| matches!(declared, Declared::Local(_))).count();
        self.scope.push((self.tokens.last().unwrap(), Declared::Local(slot)));
        self.statement();
    }

    fn while_loop(&mut self) {
        let top = self.ops.len();
        self.primary();
        self.loop_body(top);
    }

    fn leave_loop(&mut self) {
        self.expect(";");
        self.destroy(self.loops.last().unwrap().scope);
        let exit = self.jump(Local::Jump);
        self.loops.last_mut().unwrap().exits.push(exit);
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
}
