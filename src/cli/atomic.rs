//! Replaces a file all at once or not at all, even under Ctrl-C.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// The temporary file, while there is one.
static UNFINISHED: Mutex<Option<tempfile::TempPath>> = Mutex::new(None);
static IGNORING_INTERRUPTS: AtomicBool = AtomicBool::new(false);

fn unfinished() -> MutexGuard<'static, Option<tempfile::TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A process has one handler, so it serves both writing and the rule builder.
fn handle_interrupts() {
    const INTERRUPTED: i32 = 130;
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // Without a handler, an interrupt can at worst leave the temporary file behind.
        _ = ctrlc::set_handler(|| {
            if !IGNORING_INTERRUPTS.load(Ordering::SeqCst) {
                let mut temporary = unfinished();
                *temporary = None;
                std::process::exit(INTERRUPTED);
            }
        });
    });
}

/// Does `job` while Ctrl-C stops only child processes.
pub fn uninterrupted<T>(job: impl FnOnce() -> T) -> T {
    /// The handler runs on a thread of its own, a moment after the child has died.
    const GRACE: std::time::Duration = std::time::Duration::from_millis(50);
    handle_interrupts();
    IGNORING_INTERRUPTS.store(true, Ordering::SeqCst);
    let result = job();
    std::thread::sleep(GRACE);
    IGNORING_INTERRUPTS.store(false, Ordering::SeqCst);
    result
}

/// Gives `path` the content that `write` produces. On any error it is left as it was.
pub fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        // A device or a pipe cannot be replaced, and has nothing to lose.
        Some(old) if !old.is_file() => return write(&mut File::create(path)?),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        _ => {}
    }
    let target = behind_links(path);
    let folder = target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    handle_interrupts();
    let mut file = {
        let mut slot = unfinished();
        let made =
            tempfile::Builder::new().prefix(".cfgsimp-").make_in(folder, |it| File::create_new(it));
        let (file, temporary) = made?.into_parts();
        *slot = Some(temporary);
        file
    };
    let permitted = old.map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    let written = permitted.and_then(|()| write(&mut file)).and_then(|()| file.sync_all());
    drop(file);
    let mut slot = unfinished();
    let temporary = slot.take();
    written?;
    temporary.map_or(Ok(()), |it| it.persist(target).map_err(|failure| failure.error))
}

/// Where `path` leads, whether or not a file is there yet.
fn behind_links(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(LONGEST_CHAIN).last().unwrap_or_default()
}
