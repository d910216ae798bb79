//! The subcommands and flags of `dioid matrix`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};

#[derive(Subcommand)]
pub(super) enum Operation {
    /// The product A ⊗ B
    #[command(
        after_help = "Example:\n  dioid matrix mul examples/models/trains.txt examples/models/trains.txt"
    )]
    Mul {
        /// The left factor
        a: PathBuf,
        /// The right factor
        b: PathBuf,
    },
    /// A \ B: the greatest X with A ⊗ X ≤ B, and whether it gives equality
    #[command(
        after_help = "Example:\n  dioid matrix solve examples/models/trains.txt examples/models/trains.txt"
    )]
    Solve {
        /// The known factor
        a: PathBuf,
        /// The bound
        b: PathBuf,
    },
    /// A* = I ⊕ A ⊕ A² ⊕ …: the best paths
    #[command(
        after_help = "Example:\n  dioid matrix star examples/models/roads.csv --algebra min-plus"
    )]
    Star {
        /// A square matrix
        a: PathBuf,
    },
    /// A⁺ = A ⊕ A² ⊕ …: the best paths of at least one arc
    #[command(
        after_help = "Example:\n  dioid matrix plus examples/models/roads.csv --algebra min-plus"
    )]
    Plus {
        /// A square matrix
        a: PathBuf,
    },
    /// The K-th power of A
    #[command(after_help = "Example:\n  dioid matrix pow examples/models/trains.txt 10")]
    Pow {
        /// A square matrix
        a: PathBuf,
        /// The exponent, from 0 up
        #[arg(allow_negative_numbers = true)]
        k: u64,
    },
    /// Eigenvalues, eigenvectors, cycle time and cyclicity
    #[command(after_help = "Example:\n  dioid matrix eigen examples/models/trains.txt")]
    Eigen(Eigen),
    /// The best path from one node to another; the entry (i, j) is the arc from j to i
    #[command(
        after_help = "Example:\n  dioid matrix route examples/models/roads.csv 1 4 --algebra min-plus"
    )]
    Route {
        /// A square matrix
        a: PathBuf,
        /// The first node, from 1
        from: NonZeroUsize,
        /// The last node
        to: NonZeroUsize,
    },
    /// The best assignment of columns to rows, with its potentials
    #[command(after_help = "Example:\n  dioid matrix permanent examples/models/trains.txt")]
    Permanent {
        /// A square matrix
        a: PathBuf,
    },
    /// The characteristic polynomial and its roots
    #[command(after_help = "Example:\n  dioid matrix charpoly examples/models/trains.txt")]
    Charpoly {
        /// A square matrix
        a: PathBuf,
    },
    /// The columns that generate all the others
    #[command(after_help = "Example:\n  dioid matrix basis examples/models/trains.txt")]
    Basis {
        /// A matrix
        a: PathBuf,
    },
    /// The inverse, if there is one
    #[command(after_help = "Example:\n  dioid matrix inverse examples/models/trains.txt")]
    Inverse {
        /// A square matrix
        a: PathBuf,
    },
    /// The Kronecker product of A and B
    #[command(
        after_help = "Example:\n  dioid matrix kron examples/models/trains.txt examples/models/trains.txt"
    )]
    Kron {
        /// The matrix whose entries scale the blocks
        a: PathBuf,
        /// The block
        b: PathBuf,
    },
    /// The projective norm: the greatest entry less the least
    #[command(after_help = "Example:\n  dioid matrix norm examples/models/trains.txt")]
    Norm {
        /// A matrix
        a: PathBuf,
    },
}

#[derive(Args)]
pub(super) struct Eigen {
    /// A square matrix, dense or in Matrix Market form
    pub(super) a: PathBuf,
    /// The solver for the cycle means
    #[arg(long, value_enum, default_value_t = Solver::Howard)]
    pub(super) algorithm: Solver,
    /// Also find the power from which an irreducible matrix is periodic
    #[arg(long)]
    pub(super) transient: bool,
}

impl Operation {
    pub(super) fn gives_matrix(&self) -> bool {
        use Operation::{Inverse, Kron, Mul, Plus, Pow, Solve, Star};
        matches!(
            self,
            Mul { .. }
                | Solve { .. }
                | Star { .. }
                | Plus { .. }
                | Pow { .. }
                | Inverse { .. }
                | Kron { .. }
        )
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Algebra {
    MaxPlus,
    MinPlus,
    MaxMin,
    MinMax,
}

impl From<Algebra> for crate::report::Algebra {
    fn from(algebra: Algebra) -> Self {
        match algebra {
            Algebra::MaxPlus => Self::MaxPlus,
            Algebra::MinPlus => Self::MinPlus,
            Algebra::MaxMin => Self::MaxMin,
            Algebra::MinMax => Self::MinMax,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Solver {
    Howard,
    Karp,
}

impl From<Solver> for crate::cycles::Algorithm {
    fn from(solver: Solver) -> Self {
        match solver {
            Solver::Howard => Self::Howard,
            Solver::Karp => Self::Karp,
        }
    }
}
