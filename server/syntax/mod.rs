pub mod argument;
