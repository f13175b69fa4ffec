//! A text made from another, with a map from its bytes back to those of the source.

use crate::model::language::syntax::Span;

/// New text for some bytes of the source.
pub struct Change {
    pub span: Span,
    pub text: String,
}

impl Change {
    pub fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }
}

#[derive(Default)]
pub struct Rewritten {
    pub text: String,
    pieces: Vec<Piece>,
}

struct Piece {
    /// Where it begins in the new text.
    start: usize,
    source: Span,
    is_copy: bool,
}

impl Rewritten {
    /// `changes` are in order and do not overlap.
    pub fn with_changes(source: &str, changes: Vec<Change>) -> Self {
        let mut rewritten = Self::default();
        let mut copied = 0;
        for change in changes {
            rewritten.copy(source, copied..change.span.start);
            copied = change.span.end;
            rewritten.push(change);
        }
        rewritten.copy(source, copied..source.len());
        rewritten
    }

    pub fn copy(&mut self, source: &str, span: Span) {
        self.pieces.push(Piece { start: self.text.len(), source: span.clone(), is_copy: true });
        self.text += &source[span];
    }

    pub fn push(&mut self, change: Change) {
        self.pieces.push(Piece { start: self.text.len(), source: change.span, is_copy: false });
        self.text += &change.text;
    }

    /// The bytes of the source that `span` was made from.
    pub fn source_of(&self, span: &Span) -> Span {
        let piece_at = |at: usize| self.pieces[..self.pieces.partition_point(|piece| piece.start <= at)].last();
        let (Some(first), Some(last)) = (piece_at(span.start), piece_at(span.end.saturating_sub(1).max(span.start)))
        else {
            return 0..0;
        };
        let start = first.source.start + if first.is_copy { span.start - first.start } else { 0 };
        let end = if last.is_copy { last.source.start + span.end - last.start } else { last.source.end };
        start..end.max(start)
    }
}
