//! Clears the vector registers, and the scratch ones that a caller does not expect to keep.

#[cfg(target_arch = "x86_64")]
#[inline(never)]
pub(super) fn clear() {
    use std::arch::asm;

    // SAFETY: each block has the instructions that it uses, and writes only what a call may write.
    unsafe {
        // The C library's `memcpy` uses the upper sixteen, whichever back end we run.
        if is_x86_feature_detected!("avx512f") {
            asm!(
                ".irp i, 16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
                r"vpxord zmm\i, zmm\i, zmm\i",
                ".endr",
                ".irp i, 0,1,2,3,4,5,6,7",
                r"kxorw k\i, k\i, k\i",
                ".endr",
                clobber_abi("sysv64"),
            );
        }
        if is_x86_feature_detected!("avx") {
            asm!("vzeroall", clobber_abi("sysv64"));
        }
        asm!(
            ".irp i, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15",
            r"pxor xmm\i, xmm\i",
            ".endr",
            ".irp name, eax,ecx,edx,esi,edi,r8d,r9d,r10d,r11d",
            r"xor \name, \name",
            ".endr",
            clobber_abi("sysv64"),
        );
    }
}

/// Other processors keep their registers: see `SECURITY.md`.
#[cfg(not(target_arch = "x86_64"))]
pub(super) fn clear() {}
