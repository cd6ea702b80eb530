.PHONY: demo test bench bench-paper bench-timing bench-limits table1 table2

BENCH = cargo bench --locked -p isotrap-benches --bench

demo: need-m4
	cargo run --locked --release -- demo

test: need-m4
	cargo test --locked

# docs/performance.md explains these. Most also build OpenSSL.
bench: need-m4 need-gp
	$(BENCH) rsa --bench degrees

bench-paper: need-m4 need-gp
	$(BENCH) algorithm2

bench-timing: need-m4
	$(BENCH) timing

bench-limits: need-m4 need-time
	cargo build --locked --release
	benches/limits target/release/isotrap

table1: need-m4 need-gp
	$(BENCH) table1 -- $(if $(SLOW),--slow)

table2: need-m4
	$(BENCH) table2

# GMP's build needs m4.
need-%:
	@sh scripts/require $*
