fn main() {
    println!("cargo::rerun-if-changed=grammar/src");
    cc::Build::new()
        .std("c11")
        .include("grammar/src")
        .files(["grammar/src/parser.c", "grammar/src/scanner.c"])
        .compile("yangls-grammar");
}
