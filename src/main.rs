/// Also replaces `malloc`, of which MPFR makes a call for every number.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    evacert::__main()
}
