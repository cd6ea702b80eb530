use crate::Folder;

#[test]
fn a_certificate_holds_for_its_key_alone() {
    let folder = Folder::new();
    folder.run("certify --key radical.key --out proof").text();
    let check = |key: &str| folder.run(&format!("check {key} --certificate proof"));
    assert!(check("radical.key.pub").text().starts_with("ok: the certificate shows"));
    assert_eq!(check("radical.key").text().matches("ok:").count(), 2);
    check("general.key.pub").fails(1, "another key");

    let proof = folder.read("proof");
    let mut altered = proof.clone();
    *altered.last_mut().unwrap() ^= 1;
    for (bytes, status, words) in [
        (altered, 1, "preimage is wrong"),
        (proof[..1000].to_vec(), 1, "cut short"),
        ([&proof[..], b"\n"].concat(), 1, "newline"),
        (folder.read("radical.sig"), 2, "signature, not an isotrap certificate"),
        (Vec::new(), 2, "empty"),
    ] {
        folder.write("proof", bytes);
        check("radical.key.pub").fails(status, words);
    }
}

#[test]
fn certify_needs_the_secret_key_and_keeps_it() {
    let folder = Folder::new();
    folder.run("certify --key radical.key.pub --out proof").fails(2, "public key, not");
    folder.run("certify --key radical.key --out radical.key").fails(2, "holds a key");
    assert!(!folder.path("proof").exists());
}
