//! The many names that C and C++ have for the arithmetic types.

use crate::program::types::Scalar;

impl Scalar {
    /// The type of a run of keywords such as `unsigned long int`.
    pub fn from_keywords(words: &[&str]) -> Self {
        let has = |word| words.contains(&word);
        let by_sign = |signed, unsigned| if has("unsigned") { unsigned } else { signed };
        let longs = words.iter().filter(|word| **word == "long").count();

        if has("bool") || has("_Bool") {
            Self::Bool
        } else if has("float") {
            Self::F32
        } else if has("double") {
            if longs > 0 { Self::LongDouble } else { Self::F64 }
        } else if has("char") && has("signed") {
            by_sign(Self::I8, Self::U8)
        } else if has("char") {
            by_sign(Self::Char, Self::U8)
        } else if has("short") {
            by_sign(Self::I16, Self::U16)
        } else {
            match longs {
                0 => by_sign(Self::I32, Self::U32),
                1 => by_sign(Self::I64, Self::U64),
                _ => by_sign(Self::LongLong, Self::ULongLong),
            }
        }
    }

    /// The type behind a standard alias such as `uint8_t`.
    pub fn from_alias(name: &str) -> Option<Self> {
        Some(match name.strip_suffix("_t")? {
            "int8" | "int_least8" | "int_fast8" => Self::I8,
            "uint8" | "uint_least8" | "uint_fast8" => Self::U8,
            "int16" | "int_least16" => Self::I16,
            "uint16" | "uint_least16" => Self::U16,
            "int32" | "int_least32" => Self::I32,
            "uint32" | "uint_least32" | "useconds" => Self::U32,
            "int64" | "int_least64" | "int_fast16" | "int_fast32" | "int_fast64" => Self::I64,
            "uint64" | "uint_least64" | "uint_fast16" | "uint_fast32" | "uint_fast64" => Self::U64,
            "intptr" | "intmax" | "ptrdiff" | "ssize" | "time" => Self::I64,
            "uintptr" | "uintmax" | "size" => Self::U64,
            "char8" => Self::Char8,
            "char16" => Self::Char16,
            "char32" => Self::Char32,
            "wchar" => Self::WideChar,
            _ => return None,
        })
    }

    /// The value type of a standard alias such as `atomic_uint`.
    pub fn from_atomic_alias(name: &str) -> Option<Self> {
        Some(match name.strip_prefix("atomic_")? {
            "bool" | "flag" => Self::Bool,
            "char" => Self::Char,
            "schar" => Self::I8,
            "uchar" => Self::U8,
            "short" => Self::I16,
            "ushort" => Self::U16,
            "int" | "signed_lock_free" => Self::I32,
            "uint" | "unsigned_lock_free" => Self::U32,
            "long" => Self::I64,
            "llong" => Self::LongLong,
            "ulong" => Self::U64,
            "ullong" => Self::ULongLong,
            alias => return Self::from_alias(alias),
        })
    }
}
