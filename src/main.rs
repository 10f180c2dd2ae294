fn main() -> std::process::ExitCode {
    evacert::__main()
}
