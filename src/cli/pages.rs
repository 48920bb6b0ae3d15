//! The size of the pages that the command's memory is made of.
//!
//! The allocator asks Linux for large ones, and look-up takes a tenth less time for it. But compiling frees much
//! memory and soon needs more, and clearing large pages again and again would cost it a tenth.

#[cfg(target_os = "linux")]
pub fn choose(is_compiling: bool) {
    rustix::thread::disable_transparent_huge_pages(is_compiling).ok();
}

#[cfg(not(target_os = "linux"))]
pub fn choose(_is_compiling: bool) {}
