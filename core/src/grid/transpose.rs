//! Turning the vectors of eight points into vectors of one value of each.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// The portable shuffles move lanes between the halves of a register, which is slow. Here only the last round does.
    #[inline(always)]
    fn on_avx2(_token: Avx2, rows: [core::arch::x86_64::__m256; 8]) -> [core::arch::x86_64::__m256; 8] {
        use core::arch::x86_64::{
            _mm256_permute2f128_ps, _mm256_shuffle_ps, _mm256_unpackhi_ps, _mm256_unpacklo_ps,
        };
        let mut pairs = rows;
        let mut fours = rows;
        let mut columns = rows;
        for at in [0, 2, 4, 6] {
            pairs[at] = _mm256_unpacklo_ps(rows[at], rows[at + 1]);
            pairs[at + 1] = _mm256_unpackhi_ps(rows[at], rows[at + 1]);
        }
        for (at, first) in [(0, 0), (2, 1), (4, 4), (6, 5)] {
            fours[at] = _mm256_shuffle_ps::<0x44>(pairs[first], pairs[first + 2]);
            fours[at + 1] = _mm256_shuffle_ps::<0xee>(pairs[first], pairs[first + 2]);
        }
        for at in 0..4 {
            columns[at] = _mm256_permute2f128_ps::<0x20>(fours[at], fours[at + 4]);
            columns[at + 4] = _mm256_permute2f128_ps::<0x31>(fours[at], fours[at + 4]);
        }
        columns
    }
);

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables, reason = "only x86 has a way of its own"))]
pub fn transpose<S: Simd>(simd: S, mut rows: [f32x8<S>; 8]) -> [f32x8<S>; 8] {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.level().as_avx2() {
        let mut registers = [rows[0].into(); 8];
        for at in 1..8 {
            registers[at] = rows[at].into();
        }
        for (row, column) in rows.iter_mut().zip(on_avx2(avx2, registers)) {
            *row = column.simd_into(simd);
        }
        return rows;
    }
    for _ in 0..3 {
        let before = rows;
        for pair in 0..4 {
            (rows[pair], rows[4 + pair]) = before[2 * pair].deinterleave(before[2 * pair + 1]);
        }
    }
    rows
}
