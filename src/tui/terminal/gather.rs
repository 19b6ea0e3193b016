//! Evens out how terminals send keys, and gathers the characters that come faster than anyone types.

use std::{thread, time::Duration};

use crossbeam_channel::{Receiver, SendError, Sender};
use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEventKind,
};

use crate::tui::{actions::is_control, event::Event};

/// How long a key waits for the next. A held key repeats no sooner than after 15 ms.
const BETWEEN_KEYS: Duration = Duration::from_millis(5);
/// A long paste comes in pieces, with pauses between them.
const BETWEEN_PIECES: Duration = Duration::from_millis(100);
/// The length from which a burst is taken for one such piece.
const PIECE: usize = 32;

/// The threads are never joined: reading a terminal cannot be interrupted.
pub(super) fn start(inputs: impl Iterator<Item = Input> + Send + 'static, events: Sender<Event>) {
    let (sender, receiver) = crossbeam_channel::unbounded();
    thread::spawn(move || inputs.filter(is_wanted).try_for_each(|input| sender.send(input)));
    thread::spawn(move || forward(&receiver, &events).and_then(|()| events.send(Event::Terminate)));
}

fn is_wanted(input: &Input) -> bool {
    match input {
        Input::Key(key) => key.kind != KeyEventKind::Release,
        Input::Mouse(mouse) => mouse.kind != MouseEventKind::Moved,
        _ => true,
    }
}

fn forward(inputs: &Receiver<Input>, events: &Sender<Event>) -> Result<(), SendError<Event>> {
    let mut waiting = None;
    while let Some(first) = waiting.take().or_else(|| inputs.recv().ok()) {
        let Some(mut burst) = character_of(&first).map(String::from) else {
            events.send(Event::Input(with_usual_code(first)))?;
            continue;
        };
        while waiting.is_none()
            && let Ok(next) =
                inputs.recv_timeout(if burst.len() < PIECE { BETWEEN_KEYS } else { BETWEEN_PIECES })
        {
            match character_of(&next) {
                Some(character) => burst.push(character),
                None => waiting = Some(next),
            }
        }
        events.send(Event::Characters(burst.replace("\r\n", "\n").replace('\r', "\n")))?;
    }
    Ok(())
}

/// The character that `input` would be in a pasted text.
fn character_of(input: &Input) -> Option<char> {
    let Input::Key(key) = *input else { return None };
    match key.code {
        KeyCode::Char('j') if is_control(key) => Some('\n'),
        KeyCode::Char(character) if !is_control(key) => Some(character),
        // Windows has a pasted line feed as Ctrl with Enter.
        KeyCode::Enter if key.modifiers.contains(KeyModifiers::CONTROL) => Some('\n'),
        KeyCode::Enter => Some('\r'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    }
}

/// Some terminals send Backspace as 0x08, which is Ctrl-H.
fn with_usual_code(input: Input) -> Input {
    match input {
        Input::Key(key) if key.code == KeyCode::Char('h') && is_control(key) => {
            Input::Key(KeyEvent::from(KeyCode::Backspace))
        }
        other => other,
    }
}
