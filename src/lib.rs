//! A workbench for context-free grammars.
#![allow(missing_docs)]
pub mod analysis;
pub mod grammar;
pub mod language;
pub mod limits;
pub mod pipeline;
pub mod read;
pub mod render;
pub mod trace;
pub mod transform;
