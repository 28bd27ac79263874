//! The arithmetic types, with the sizes of a 64-bit Linux or macOS target.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool,
    Char,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
    // Each of these is a type of its own that computes as its twin above.
    LongLong,
    ULongLong,
    Char8,
    Char16,
    Char32,
    WideChar,
    LongDouble,
}

use Scalar::*;

impl Scalar {
    /// The plainest type with the same values.
    pub fn twin(self) -> Self {
        match self {
            LongLong => I64,
            ULongLong => U64,
            Char8 => U8,
            Char16 => U16,
            Char32 => U32,
            WideChar => I32,
            LongDouble => F64,
            other => other,
        }
    }

    pub fn bits(self) -> u32 {
        match self {
            Bool | Char | I8 | U8 | Char8 => 8,
            I16 | U16 | Char16 => 16,
            I32 | U32 | F32 | Char32 | WideChar => 32,
            I64 | U64 | F64 | LongLong | ULongLong | LongDouble => 64,
        }
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Char | I8 | I16 | I32 | I64 | LongLong | WideChar)
    }

    pub fn is_float(self) -> bool {
        matches!(self, F32 | F64 | LongDouble)
    }

    pub fn name(self) -> &'static str {
        match self {
            Bool => "bool",
            Char => "char",
            I8 => "signed char",
            U8 => "unsigned char",
            I16 => "short",
            U16 => "unsigned short",
            I32 => "int",
            U32 => "unsigned",
            I64 => "long",
            U64 => "unsigned long",
            F32 => "float",
            F64 => "double",
            LongLong => "long long",
            ULongLong => "unsigned long long",
            Char8 => "char8_t",
            Char16 => "char16_t",
            Char32 => "char32_t",
            WideChar => "wchar_t",
            LongDouble => "long double",
        }
    }
}
