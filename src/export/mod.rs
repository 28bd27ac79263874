//! A scene as a picture or a handout. Each format is a function from a scene to its text, and escapes the user's words.
//!
//! `picture` lays the diagram out on a grid once, and `dot`, `svg` and `tikz` each write that grid their own way.

mod dot;
mod markdown;
mod picture;
mod svg;
mod tikz;

pub use self::dot::dot;
pub use self::markdown::markdown;
pub use self::svg::svg;
pub use self::tikz::tikz;
