//! The one tree that every dialect is parsed onto.

use std::rc::Rc;

pub use super::operators::UnaryOp;
pub use crate::program::BinaryOp;
pub use crate::program::types::Scalar;
use crate::text::Span;

pub type Name = Rc<str>;

/// `a::b<T>::c`
#[derive(Clone, Debug)]
pub struct Path {
    pub qualifiers: Vec<Segment>,
    pub last: Segment,
    /// It starts with `::`.
    pub rooted: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Segment {
    pub name: Name,
    pub arguments: Option<Vec<TemplateArgument>>,
}

impl Path {
    pub fn simple(name: Name, span: Span) -> Self {
        Self { qualifiers: Vec::new(), last: Segment { name, arguments: None }, rooted: false, span }
    }

    /// The name, if nothing qualifies it.
    pub fn as_simple(&self) -> Option<&Name> {
        (self.qualifiers.is_empty() && !self.rooted && self.last.arguments.is_none()).then_some(&self.last.name)
    }
}

#[derive(Clone, Debug)]
pub enum TemplateArgument {
    Type(TypeExpr),
    Value(Rc<Expr>),
}

#[derive(Clone, Debug)]
pub struct TypeExpr {
    pub kind: Rc<TypeKind>,
    pub constant: bool,
    /// `volatile` appears in it at any depth.
    pub volatile: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    Void,
    Auto,
    Scalar(Scalar),
    Named(Path),
    /// `struct name`, which declares the name if it is new.
    Tagged(Path),
    Decltype(Expr, Query),
    Atomic(TypeExpr),
    Pointer(TypeExpr),
    Reference(TypeExpr),
    RvalueReference(TypeExpr),
    Array(TypeExpr, Option<Rc<Expr>>),
    Function(TypeExpr, Rc<[Parameter]>),
}

/// What is asked about an expression's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    /// `decltype(x)`: a name gives the type that it was declared with.
    Declared,
    /// `decltype((x))`: any object gives a reference.
    Parenthesized,
    /// `typeof(x)`, which never gives a reference.
    Typeof,
}

impl TypeExpr {
    pub fn new(kind: TypeKind, span: Span) -> Self {
        Self { kind: Rc::new(kind), constant: false, volatile: false, span }
    }

    pub fn wrap(self, wrapper: impl FnOnce(Self) -> TypeKind) -> Self {
        let (volatile, span) = (self.volatile, self.span);
        Self { volatile, ..Self::new(wrapper(self), span) }
    }

    /// The type under all pointers, references and array bounds.
    pub fn innermost(&self) -> &Self {
        match &*self.kind {
            TypeKind::Pointer(inner)
            | TypeKind::Reference(inner)
            | TypeKind::RvalueReference(inner)
            | TypeKind::Array(inner, _) => inner.innermost(),
            _ => self,
        }
    }

    pub fn is_deduced(&self) -> bool {
        matches!(*self.innermost().kind, TypeKind::Auto)
    }
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

impl Expr {
    /// Whether it has an assignment, an increment or a call near its top.
    pub fn may_write(&self) -> bool {
        let is_effect =
            |expr: &Self| matches!(expr.kind, ExprKind::Step { .. } | ExprKind::Assign(..) | ExprKind::Call(..));
        match &self.kind {
            ExprKind::Unary(_, operand) | ExprKind::Cast(_, operand) => is_effect(operand),
            ExprKind::Binary(_, left, right) | ExprKind::Index(left, right) => is_effect(left) || is_effect(right),
            _ => is_effect(self),
        }
    }
}

#[derive(Debug)]
pub enum Literal {
    Integer(u64, Scalar),
    Float(f64, Scalar),
    Bool(bool),
    String(Name),
    Null,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    Name(Path),
    This,
    Unary(UnaryOp, Box<Expr>),
    /// `++` or `--`, as the addition or subtraction that it makes.
    Step {
        op: BinaryOp,
        postfix: bool,
        target: Box<Expr>,
    },
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Assign(Option<BinaryOp>, Box<Expr>, Box<Expr>),
    Conditional(Box<Expr>, Box<Expr>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    Index(Box<Expr>, Box<Expr>),
    Member {
        object: Box<Expr>,
        arrow: bool,
        member: Path,
    },
    Cast(TypeExpr, Box<Expr>),
    /// `int(x)` or `T{x, y}`
    Construct(TypeExpr, Box<Initializer>),
    Braces(Vec<Expr>),
    /// `.field = value` inside braces.
    Designated(Name, Box<Expr>),
    SizeOf(TemplateArgument),
    AlignOf(TypeExpr),
    PackSize(Name),
    /// `pattern...`, with the names that the pattern mentions.
    Expansion(Box<Expr>, Vec<Name>),
    /// `(pattern op ...)` or `(... op pattern)`, over an [`ExprKind::Expansion`].
    Fold {
        op: BinaryOp,
        from_right: bool,
        expansion: Box<Expr>,
    },
    New {
        ty: TypeExpr,
        count: Option<Box<Expr>>,
        place: Option<Box<Expr>>,
        initializer: Box<Initializer>,
    },
    Delete {
        array: bool,
        pointer: Box<Expr>,
    },
    Lambda(Box<Lambda>),
}

#[derive(Debug)]
pub enum Initializer {
    None,
    /// After `=`, or a braced list.
    Value(Expr),
    Arguments(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaptureMode {
    Copy,
    Reference,
}

#[derive(Debug)]
pub struct Capture {
    pub name: Name,
    pub mode: CaptureMode,
    pub value: Option<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Lambda {
    pub default: Option<CaptureMode>,
    pub captures: Vec<Capture>,
    /// The unqualified names in the body, among which are its implicit captures.
    pub mentions: Vec<Name>,
    /// Those that the body's own outermost block declares before it uses them.
    pub shadowed: Vec<Name>,
    pub call: Function,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum Test {
    Value(Expr),
    Declaration(Box<Variable>),
}

#[derive(Debug)]
pub enum StmtKind {
    Expr(Expr),
    Declare(Vec<Item>),
    Block(Vec<Stmt>),
    If {
        constant: bool,
        setup: Option<Box<Stmt>>,
        test: Test,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    /// `while` and `for`.
    Loop {
        setup: Option<Box<Stmt>>,
        test: Option<Test>,
        step: Option<Expr>,
        body: Box<Stmt>,
    },
    DoWhile(Box<Stmt>, Expr),
    RangeFor {
        element: Box<Variable>,
        range: Expr,
        body: Box<Stmt>,
    },
    Switch {
        setup: Option<Box<Stmt>>,
        test: Test,
        body: Vec<Stmt>,
    },
    /// `default` has no value.
    Case(Option<Expr>),
    Label(Name),
    Goto(Name),
    Break,
    Continue,
    Return(Option<Expr>),
    /// CppMem's `{{{ … ||| … }}}`, one lambda for each thread.
    Parallel(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Specifiers {
    pub is_static: bool,
    pub is_extern: bool,
    pub is_thread_local: bool,
    pub is_constexpr: bool,
    pub is_typedef: bool,
    pub is_friend: bool,
    pub is_explicit: bool,
    pub is_inline: bool,
    pub is_mutable: bool,
}

/// What `alignas` and attributes ask of a class or a member.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub alignments: Vec<TemplateArgument>,
    pub is_packed: bool,
}

/// The objects that a member function may be called on: `f()`, `f() &` or `f() &&`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Receives {
    #[default]
    Any,
    Lvalue,
    Rvalue,
}

#[derive(Debug)]
pub struct Variable {
    pub name: Path,
    /// The names of a structured binding.
    pub bindings: Vec<Name>,
    pub ty: TypeExpr,
    pub initializer: Initializer,
    pub specifiers: Specifiers,
    pub layout: Layout,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Option<Name>,
    pub ty: TypeExpr,
    pub default: Option<Expr>,
    pub pack: bool,
}

#[derive(Clone, Debug)]
pub struct TemplateParameter {
    pub name: Name,
    /// The type of a parameter that is a value.
    pub value_type: Option<TypeExpr>,
    pub default: Option<TemplateArgument>,
    pub pack: bool,
}

#[derive(Debug)]
pub enum Body {
    Missing,
    Defaulted,
    Deleted,
    Block(Vec<Stmt>),
}

/// A constructor, a destructor and a conversion go by these names.
pub const CONSTRUCTOR: &str = "constructor ";
pub const DESTRUCTOR: &str = "destructor ";
pub const CONVERSION: &str = "operator ";

#[derive(Debug)]
pub struct Function {
    pub name: Path,
    pub template: Vec<TemplateParameter>,
    pub parameters: Rc<[Parameter]>,
    pub result: TypeExpr,
    pub is_const: bool,
    pub receives: Receives,
    pub member_initializers: Vec<(Path, Initializer)>,
    pub body: Body,
    pub specifiers: Specifiers,
    pub span: Span,
}

impl Function {
    /// The function that a dialect's bare list of statements stands for.
    pub fn without_parameters(name: Name, body: Vec<Stmt>, span: Span) -> Self {
        Self {
            name: Path::simple(name, span),
            template: Vec::new(),
            parameters: Rc::from([]),
            result: TypeExpr::new(TypeKind::Void, span),
            is_const: false,
            receives: Receives::Any,
            member_initializers: Vec::new(),
            body: Body::Block(body),
            specifiers: Specifiers::default(),
            span,
        }
    }
}

#[derive(Debug)]
pub struct Class {
    pub name: Path,
    pub template: Option<Vec<TemplateParameter>>,
    pub base: Option<TypeExpr>,
    /// `None` in a forward declaration.
    pub members: Option<Vec<Item>>,
    pub layout: Layout,
}

#[derive(Debug)]
pub struct Enum {
    pub name: Name,
    pub scoped: bool,
    pub underlying: Option<TypeExpr>,
    pub enumerators: Vec<(Name, Option<Expr>)>,
}

#[derive(Debug)]
pub struct Alias {
    pub name: Name,
    pub template: Vec<TemplateParameter>,
    pub ty: TypeExpr,
}

#[derive(Debug)]
pub enum Item {
    Variable(Variable),
    Function(Function),
    Class(Class),
    Enum(Enum),
    Alias(Alias),
    /// An unnamed namespace and `extern "C"` have no name.
    Namespace(Option<Name>, Vec<Item>),
    UsingNamespace(Path),
    Using(Path),
    StaticAssert(Expr),
}

/// Visits every statement, nested ones too, but not those of lambdas.
pub fn walk<'t>(statements: &'t [Stmt], visit: &mut impl FnMut(&'t Stmt)) {
    for statement in statements {
        visit(statement);
        let (body, parts): (&[Stmt], _) = match &statement.kind {
            StmtKind::Block(body) | StmtKind::Switch { body, .. } => (body, [None, None, None]),
            StmtKind::If { setup, then, otherwise, .. } => (&[], [setup.as_ref(), Some(then), otherwise.as_ref()]),
            StmtKind::Loop { setup, body, .. } => (&[], [setup.as_ref(), Some(body), None]),
            StmtKind::DoWhile(body, _) | StmtKind::RangeFor { body, .. } => (&[], [Some(body), None, None]),
            _ => continue,
        };
        walk(body, visit);
        parts.into_iter().flatten().for_each(|part| walk(std::slice::from_ref(part), visit));
    }
}

pub fn variables(items: &[Item]) -> impl Iterator<Item = &Variable> {
    items.iter().filter_map(|item| if let Item::Variable(variable) = item { Some(variable) } else { None })
}
