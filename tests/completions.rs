//! `syllog completions`.

use crate::support::Folder;

#[test]
fn every_shell_gets_the_commands_and_their_options() {
    let folder = Folder::with(&[]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let run = folder.syllog(&["completions", shell]).exits(0);
        assert!(
            ["explain", "shard", "html"].iter().all(|word| run.stdout().contains(word)),
            "{shell}"
        );
    }
    assert!(folder.syllog(&["completions", "csh"]).exits(2).stderr().contains("zsh"));
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_an_option() {
    let folder = Folder::with(&[]);
    folder.write("script", folder.syllog(&["completions", "bash"]).stdout());
    let ask = ". ./script; COMP_WORDS=(syllog solve --sh); COMP_CWORD=2; _syllog syllog --sh solve; echo ${COMPREPLY[@]}";
    assert_eq!(folder.run("bash".as_ref(), &["-c", ask], b"").exits(0).stdout(), "--shard\n");
}
