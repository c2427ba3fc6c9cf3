//! Writing a result loses nothing that was there, and leaves nothing behind.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::ExitStatusExt;

use crate::shell::Shell;

const PLAN: &str = "plan examples/morning.csv --chambers 20m,45m --format csv";

fn drafts(shell: &Shell) -> usize {
    let names = fs::read_dir(shell.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    names.filter(|name| name.to_string_lossy().starts_with(".lockmaster-")).count()
}

#[test]
fn an_input_is_never_written_over() {
    let shell = Shell::new();
    shell.write("in.csv", "1\n2\n");
    shell.write("lock-1.csv", "[[chamber]]\nlockage = 2\n[[chamber]]\nlockage = 3\n");
    shell.run("ln -s in.csv link.csv");
    for arguments in [
        "plan - --chambers 2 -o in.csv < in.csv",
        "plan /dev/stdin --chambers 2 -o in.csv < in.csv",
        "plan in.csv --chambers 2 -o link.csv",
        "plan in.csv --chambers 2 >> in.csv",
        "advise --lock - -o lock-1.csv < lock-1.csv",
        "adversary --lock lock-1.csv --lookahead 1 --save lock",
    ] {
        shell.refuses(arguments, &["also an input"]);
    }
    assert_eq!(shell.read("in.csv"), "1\n2\n");
}

#[test]
fn a_stream_is_added_to() {
    let shell = Shell::new();
    let plan = shell.ok(PLAN);
    for redirection in
        ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/5 5>> log", "/proc/self/fd/1 >> log"]
    {
        shell.write("log", "earlier\n");
        shell.ok(&format!("{PLAN} -o {redirection}"));
        assert_eq!(shell.read("log"), format!("earlier\n{plan}"), "{redirection}");
    }
    shell.run(&format!("(echo before; lockmaster {PLAN} -o /dev/stdout; echo after) > log"));
    assert_eq!(shell.read("log"), format!("before\n{plan}after\n"));
}

#[test]
fn a_file_keeps_its_links_and_rights() {
    let shell = Shell::new();
    shell.run("echo old > fixed.csv; chmod 444 fixed.csv; ln -s real.csv link.csv; ln -s no/where.csv astray.csv; ln -s loop.csv loop.csv");
    shell.refuses(&format!("{PLAN} -o fixed.csv"), &["read-only"]);
    shell.refuses(&format!("{PLAN} -o astray.csv"), &["does not exist"]);
    shell.refuses(&format!("{PLAN} -o loop.csv"), &["circle"]);
    assert_eq!(shell.read("fixed.csv"), "old\n");

    shell.ok(&format!("{PLAN} -o link.csv"));
    assert!(shell.path("link.csv").is_symlink() && shell.read("real.csv") == shell.ok(PLAN));
    fs::set_permissions(shell.path("real.csv"), fs::Permissions::from_mode(0o640)).unwrap();
    // Only root can give the file away; for others it stays their own.
    let _ = std::os::unix::fs::chown(shell.path("real.csv"), Some(4321), Some(4321));
    let rights = || fs::metadata(shell.path("real.csv")).map(|it| (it.mode(), it.uid(), it.gid())).unwrap();
    let before = rights();
    shell.ok(&format!("{PLAN} -o link.csv"));
    assert_eq!(rights(), before);
}

#[test]
fn a_signal_leaves_the_old_file_and_no_draft() {
    let shell = Shell::new();
    shell.write("out.json", "old");
    for (name, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
        // A runner in the background may have been told to ignore them.
        let line = "exec env --default-signal lockmaster generate --ships 1000000 -o out.json";
        let mut process = shell.command(line).spawn().unwrap();
        while drafts(&shell) == 0 {
            assert!(process.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        shell.run(&format!("kill -{name} {}", process.id()));
        assert_eq!(process.wait().unwrap().signal(), Some(number));
        assert_eq!((drafts(&shell), shell.read("out.json").as_str()), (0, "old"));
    }
}

#[test]
fn a_full_disk_ends_with_code_3() {
    let shell = Shell::new();
    shell.ok("generate --ships 3000 -o ships.csv");
    // The limit on a file's size stands in for the disk.
    for (output, cause) in [("plan.xlsx", "temporary folder"), ("plan.csv", "as it was")] {
        let ended = shell
            .run(&format!("trap '' XFSZ; ulimit -f 20; lockmaster plan ships.csv --chambers 1m -o {output}"));
        assert!(ended.code == 3 && ended.err.contains(cause), "{ended:?}");
        assert!(drafts(&shell) == 0 && !shell.path(output).exists());
    }
}
