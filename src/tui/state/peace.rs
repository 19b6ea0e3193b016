//! The Peace view: a search for armies, and queens placed by hand.

use std::sync::Arc;

use super::{Request, run::Run};
use crate::{
    Error,
    board::{Board, Piece, Square, naive},
    problem::peace::{Armies, PeaceOutcome, PeaceRequest, Standing},
    problem::{Problem, RunOptions},
};

pub(crate) struct PeaceView {
    /// The editor's board without its fixed queens, which have no colour.
    pub board: Board,
    pub standing: Arc<Standing>,
    pub run: Option<Run<PeaceOutcome>>,
    pub proved: bool,
    /// Every optimal board, and the one that is shown.
    pub boards: Option<(Vec<Armies>, usize)>,
    /// Shown in place of the search's armies until the next search or step.
    by_hand: Option<Armies>,
    /// What `by_hand` was before each change, and after each undone one.
    history: [Vec<Option<Armies>>; 2],
}

impl PeaceView {
    /// Keeps those of the queens placed by hand `before` that still stand on free squares.
    pub fn new(edited: &Board, before: Option<&Self>) -> Self {
        let mut by_hand = before.and_then(|before| before.by_hand.clone());
        let board = edited.without(Piece::Queen);
        for army in by_hand.iter_mut().flat_map(|armies| [&mut armies.white, &mut armies.black]) {
            army.retain(|&queen| board.contains(queen) && board.get(queen).is_none());
        }
        Self {
            board,
            standing: Arc::default(),
            run: None,
            proved: false,
            boards: None,
            by_hand,
            history: Default::default(),
        }
    }

    pub fn by_hand(&self) -> Option<&Armies> {
        self.by_hand.as_ref()
    }

    /// Replaces the queens placed by hand, as one step of history.
    pub fn set_by_hand(&mut self, armies: Option<Armies>) {
        if armies != self.by_hand {
            self.history[0].push(std::mem::replace(&mut self.by_hand, armies));
            self.history[1].clear();
        }
    }

    /// Undoes or redoes a change to the queens placed by hand, if there is one.
    pub fn retrace(&mut self, redo: bool) -> bool {
        let Some(other) = self.history[usize::from(redo)].pop() else { return false };
        self.history[usize::from(!redo)].push(std::mem::replace(&mut self.by_hand, other));
        true
    }

    pub fn armies(&self) -> Armies {
        self.by_hand
            .clone()
            .or_else(|| self.boards.as_ref().map(|(boards, index)| boards[*index].clone()))
            .unwrap_or_else(|| self.standing.best())
    }

    /// The queens placed by hand that one of the other colour attacks.
    pub fn conflicts(&self) -> Vec<Square> {
        let Some(Armies { white, black }) = &self.by_hand else { return Vec::new() };
        let attacked = |ours: &[Square], theirs: &[Square]| -> Vec<Square> {
            ours.iter()
                .copied()
                .filter(|&queen| {
                    theirs.iter().any(|&other| naive::attack(&self.board, queen, other))
                })
                .collect()
        };
        [attacked(white, black), attacked(black, white)].concat()
    }

    /// Puts a queen of one colour on `square`, or takes her off.
    pub fn recruit(&mut self, square: Square, is_white: bool) -> Result<(), Error> {
        if let Some(piece) = self.board.get(square) {
            return Err(Error::new(format!("a queen cannot stand on a {piece}")));
        }
        let Armies { mut white, mut black } = self.armies();
        let present = if is_white { &white } else { &black }.contains(&square);
        [&mut white, &mut black].into_iter().for_each(|army| army.retain(|&queen| queen != square));
        if is_white { &mut white } else { &mut black }.extend((!present).then_some(square));
        self.set_by_hand(Some(Armies { white, black }));
        Ok(())
    }

    pub fn start(&mut self, request: &PeaceRequest, setup: &RunOptions) -> Result<(), Error> {
        // A listing after a proof keeps the proof's history.
        let standing =
            if request.all && self.proved { self.standing.clone() } else { Arc::default() };
        self.run = None;
        self.run = Some(
            PeaceRequest { standing: standing.clone(), ..request.clone() }.start(setup)?.into(),
        );
        (self.proved, self.standing, self.boards) = (request.all && self.proved, standing, None);
        self.set_by_hand(None);
        Ok(())
    }

    pub fn step(&mut self, request: Request) {
        self.set_by_hand(None);
        let Some((boards, index)) = &mut self.boards else { return };
        *index = match request {
            Request::Next => (*index + 1) % boards.len(),
            Request::Previous => (*index + boards.len() - 1) % boards.len(),
            Request::First => 0,
            Request::Last => boards.len() - 1,
            Request::Random => fastrand::usize(..boards.len()),
        };
    }

    pub fn poll(&mut self, trouble: &mut Vec<Error>) {
        if let Some(outcome) = self.run.as_mut().and_then(|run| run.poll(trouble)) {
            self.proved |= outcome.proved;
            self.boards = outcome.boards.map(|boards| (boards, 0));
        }
    }
}
