fn main() -> std::process::ExitCode {
    memorder::main()
}
