//! The many names that C and C++ have for the arithmetic types.

use crate::program::types::Scalar::{self, *};

impl Scalar {
    /// The type of a run of keywords such as `unsigned long int`.
    pub fn from_keywords(words: &[&str]) -> Self {
        let has = |word| words.contains(&word);
        let by_sign = |signed, unsigned| if has("unsigned") { unsigned } else { signed };
        match () {
            () if has("bool") || has("_Bool") => Bool,
            () if has("float") => F32,
            () if has("double") && has("long") => LongDouble,
            () if has("double") => F64,
            () if has("char") => by_sign(if has("signed") { I8 } else { Char }, U8),
            () if has("short") => by_sign(I16, U16),
            () if words.iter().filter(|word| **word == "long").count() > 1 => by_sign(LongLong, ULongLong),
            () if has("long") => by_sign(I64, U64),
            () => by_sign(I32, U32),
        }
    }

    /// The type behind a standard alias such as `uint8_t`.
    pub fn from_alias(name: &str) -> Option<Self> {
        Some(match name.strip_suffix("_t")? {
            "int8" | "int_least8" | "int_fast8" => I8,
            "uint8" | "uint_least8" | "uint_fast8" => U8,
            "int16" | "int_least16" => I16,
            "uint16" | "uint_least16" => U16,
            "int32" | "int_least32" => I32,
            "uint32" | "uint_least32" | "useconds" => U32,
            "int64" | "int_least64" | "int_fast16" | "int_fast32" | "int_fast64" => I64,
            "uint64" | "uint_least64" | "uint_fast16" | "uint_fast32" | "uint_fast64" => U64,
            "intptr" | "intmax" | "ptrdiff" | "ssize" | "time" => I64,
            "uintptr" | "uintmax" | "size" => U64,
            "char8" => Char8,
            "char16" => Char16,
            "char32" => Char32,
            "wchar" => WideChar,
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
            "long" => I64,
            "llong" => LongLong,
            "ulong" => U64,
            "ullong" => ULongLong,
            alias => return Self::from_alias(alias),
        })
    }
}
