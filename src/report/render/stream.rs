//! Writes a long sequence of spelled entries, in order, without holding it in memory.

use std::io;
use std::sync::{Condvar, Mutex};

use super::Out;
use crate::thresholds::{OUTPUT_CHUNK_BYTES, PARALLEL_OUTPUT_CHUNKS};

/// Appends item `index` of a sequence.
type Spell<'a> = &'a (dyn Fn(usize, &mut Vec<u8>) + Sync);

/// Writes the items `0..count`. Once the first ones show that many chunks remain, threads take
/// turns: one writes its chunk while the others spell theirs.
pub(super) fn write(count: usize, spell: Spell, out: Out) -> io::Result<()> {
    let (mut buffer, mut done) = (Vec::new(), 0);
    while done < count {
        let start = done;
        buffer.clear();
        while done < count && buffer.len() < OUTPUT_CHUNK_BYTES {
            spell(done, &mut buffer);
            done += 1;
        }
        out.write_all(&buffer)?;
        let chunk = done - start;
        if (count - done) / chunk >= PARALLEL_OUTPUT_CHUNKS && rayon::current_num_threads() > 1 {
            return write_in_turns(done..count, chunk, spell, out);
        }
    }
    Ok(())
}

struct Turn<'a> {
    /// The item that is to be written next.
    next: usize,
    out: Out<'a>,
    outcome: io::Result<()>,
}

fn write_in_turns(items: std::ops::Range<usize>, chunk: usize, spell: Spell, out: Out) -> io::Result<()> {
    const POISONED: &str = "another writer panicked";
    let (turn, changed) = (Mutex::new(Turn { next: items.start, out, outcome: Ok(()) }), Condvar::new());
    let threads = rayon::current_num_threads();
    let work = |thread: usize| {
        let mut buffer = Vec::new();
        for start in items.clone().step_by(chunk).skip(thread).step_by(threads) {
            let end = items.end.min(start + chunk);
            buffer.clear();
            (start..end).for_each(|index| spell(index, &mut buffer));
            let waiting = |turn: &mut Turn| turn.next != start && turn.outcome.is_ok();
            let mut turn = changed.wait_while(turn.lock().expect(POISONED), waiting).expect(POISONED);
            if turn.outcome.is_err() {
                return;
            }
            (turn.outcome, turn.next) = (turn.out.write_all(&buffer), end);
            changed.notify_all();
        }
    };
    std::thread::scope(|scope| {
        for thread in 1..threads {
            scope.spawn(move || work(thread));
        }
        work(0);
    });
    turn.into_inner().expect(POISONED).outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spell(index: usize, out: &mut Vec<u8>) {
        out.extend(format!("{index:>width$},", width = index % 700).bytes());
    }

    const COUNT: usize = OUTPUT_CHUNK_BYTES * PARALLEL_OUTPUT_CHUNKS / 100;

    #[test]
    fn threads_keep_the_order() {
        let (mut streamed, mut plain) = (Vec::new(), Vec::new());
        write(COUNT, &spell, &mut streamed).unwrap();
        (0..COUNT).for_each(|index| spell(index, &mut plain));
        assert!(streamed == plain);
    }

    #[test]
    fn a_full_disk_stops_every_thread() {
        let mut disk = vec![0; 3 * OUTPUT_CHUNK_BYTES];
        let error = write(COUNT, &spell, &mut disk.as_mut_slice()).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero);
    }
}
