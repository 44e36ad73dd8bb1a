//! The choice of vector instructions at run time. The loops themselves are plain Rust over eight
//! lanes, so every choice gives identical results.

/// Instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    has_avx2: bool,
}

impl Kernel {
    pub const PORTABLE: Self = Self { has_avx2: false };

    pub fn widest() -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self { has_avx2: is_x86_feature_detected!("avx2") };
        #[cfg(not(target_arch = "x86_64"))]
        Self::PORTABLE
    }

    /// Runs `job`. Mark it and its hot callees `#[inline(always)]`: only inlined code is widened.
    #[inline(always)]
    pub(crate) fn run<T>(self, job: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2 {
            #[expect(unsafe_code)]
            // SAFETY: `has_avx2` is set only by `widest`, which has detected AVX2.
            return unsafe { with_avx2(job) };
        }
        job()
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<T>(job: impl FnOnce() -> T) -> T {
    job()
}
