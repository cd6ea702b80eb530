//! Tells the crate when it is compiled without optimisation. Intrinsics are then function calls,
//! and the portable back end, which is GMP's assembly, is much the faster one.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
}
