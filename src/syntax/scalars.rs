//! The arithmetic types, with the sizes of a 64-bit Linux or macOS target, and their many names.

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
}

use Scalar::*;

impl Scalar {
    pub fn bits(self) -> u32 {
        match self {
            Bool | Char | I8 | U8 => 8,
            I16 | U16 => 16,
            I32 | U32 | F32 => 32,
            I64 | U64 | F64 => 64,
        }
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Char | I8 | I16 | I32 | I64)
    }

    pub fn is_float(self) -> bool {
        matches!(self, F32 | F64)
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
        }
    }

    /// The type of a run of keywords such as `unsigned long int`.
    pub fn from_keywords(words: &[&str]) -> Self {
        let has = |word| words.contains(&word);
        let by_sign = |signed, unsigned| if has("unsigned") { unsigned } else { signed };
        match () {
            () if has("bool") || has("_Bool") => Bool,
            () if has("float") => F32,
            () if has("double") => F64,
            () if has("char") => by_sign(if has("signed") { I8 } else { Char }, U8),
            () if has("short") => by_sign(I16, U16),
            () if has("long") => by_sign(I64, U64),
            () => by_sign(I32, U32),
        }
    }

    /// The type behind a standard alias such as `uint8_t`.
    pub fn from_alias(name: &str) -> Option<Self> {
        Some(match name.strip_suffix("_t")? {
            "int8" | "int_least8" | "int_fast8" => I8,
            "uint8" | "uint_least8" | "uint_fast8" | "char8" => U8,
            "int16" | "int_least16" => I16,
            "uint16" | "uint_least16" | "char16" => U16,
            "int32" | "int_least32" | "wchar" => I32,
            "uint32" | "uint_least32" | "char32" | "useconds" => U32,
            "int64" | "int_least64" | "int_fast16" | "int_fast32" | "int_fast64" => I64,
            "uint64" | "uint_least64" | "uint_fast16" | "uint_fast32" | "uint_fast64" => U64,
            "intptr" | "intmax" | "ptrdiff" | "ssize" | "time" => I64,
            "uintptr" | "uintmax" | "size" => U64,
            _ => return None,
        })
    }

    /// The value type of a standard alias such as `atomic_uint`.
    pub fn from_atomic_alias(name: &str) -> Option<Self> {
        Some(match name.strip_prefix("atomic_")? {
            "bool" | "flag" => Bool,
            "char" => Char,
            "schar" => I8,
            "uchar" => U8,
            "short" => I16,
            "ushort" => U16,
            "int" | "signed_lock_free" => I32,
            "uint" | "unsigned_lock_free" => U32,
            "long" | "llong" => I64,
            "ulong" | "ullong" => U64,
            alias => return Self::from_alias(alias),
        })
    }
}
