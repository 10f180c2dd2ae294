//! Random algorithms, and their text as a claim file.

use fastrand::Rng;
use std::f64::consts::PI;
use std::fmt::{self, Display};

/// `hundredths/100 + sixths·π/6`, plus the family's parameter `t` if it varies.
#[derive(Clone, Copy, Default)]
pub struct Amount {
    hundredths: i32,
    sixths: i32,
    varies: bool,
}

impl Amount {
    const FULL_TURN: Self = Self { hundredths: 0, sixths: 12, varies: false };

    pub fn at(self, parameter: f64) -> f64 {
        f64::from(self.hundredths) / 100.0
            + f64::from(self.sixths) * PI / 6.0
            + if self.varies { parameter } else { 0.0 }
    }

    fn decimal(hundredths: i32) -> Self {
        Self { hundredths, ..Self::default() }
    }

    /// From 0 to about 4. Round values are common, since they make robots and arcs coincide.
    pub fn random(rng: &mut Rng) -> Self {
        match rng.u8(..8) {
            0 => Self::default(),
            1 | 2 => Self { sixths: rng.i32(1..=7), ..Self::default() },
            3 | 4 => Self::decimal(50 * rng.i32(1..=6)),
            _ => Self::decimal(rng.i32(1..=400)),
        }
    }

    pub fn angle(rng: &mut Rng) -> Self {
        let (sign, Self { hundredths, sixths, varies }) =
            (if rng.bool() { 1 } else { -1 }, Self::random(rng));
        Self { hundredths: sign * hundredths, sixths: sign * sixths, varies }
    }

    fn coordinate(rng: &mut Rng) -> Self {
        Self::decimal(if rng.bool() { 50 * rng.i32(-2..=2) } else { rng.i32(-100..=100) })
    }
}

impl Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let summands = [
            (self.sixths != 0).then(|| format!("{}*pi/6", self.sixths)),
            (self.hundredths != 0 || self.sixths == 0)
                .then(|| (f64::from(self.hundredths) / 100.0).to_string()),
            self.varies.then(|| "t".to_owned()),
        ];
        formatter.write_str(&summands.into_iter().flatten().collect::<Vec<_>>().join(" + "))
    }
}

#[derive(Clone)]
pub enum Move {
    Arc { direction: f64, length: Amount },
    Chord(Amount),
    Line(Amount, Amount),
    Wait(Amount),
}

impl Move {
    fn arc(rng: &mut Rng, length: Amount) -> Self {
        Self::Arc { direction: if rng.bool() { 1.0 } else { -1.0 }, length }
    }
}

impl Display for Move {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Arc { direction: 0.0.., length } => write!(formatter, "ccw({length})"),
            Self::Arc { length, .. } => write!(formatter, "cw({length})"),
            Self::Chord(angle) => write!(formatter, "chord({angle})"),
            Self::Line(x, y) => write!(formatter, "line({x}, {y})"),
            Self::Wait(time) => write!(formatter, "wait({time})"),
        }
    }
}

#[derive(Clone)]
pub struct Robot {
    pub start: Amount,
    pub moves: Vec<Move>,
}

impl Robot {
    fn random(rng: &mut Rng) -> Self {
        let mut robot = Self {
            start: if rng.bool() { Amount::default() } else { Amount::angle(rng) },
            moves: Vec::new(),
        };
        for _ in 0..rng.u8(..=4) {
            let amount = Amount::random(rng);
            robot.moves.push(match rng.u8(..8) {
                0..4 if robot.is_on_circle() => Move::arc(rng, amount),
                0..6 => Move::Chord(Amount::angle(rng)),
                6 => Move::Line(Amount::coordinate(rng), Amount::coordinate(rng)),
                _ => Move::Wait(amount),
            });
        }
        robot
    }

    fn is_on_circle(&self) -> bool {
        !matches!(self.moves.iter().rfind(|step| !matches!(step, Move::Wait(_))), Some(Move::Line(..)))
    }

    fn go_round(&mut self, rng: &mut Rng) {
        if !self.is_on_circle() {
            self.moves.push(Move::Chord(Amount::angle(rng)));
        }
        self.moves.push(Move::arc(rng, Amount::FULL_TURN));
    }
}

impl Display for Robot {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let moves: Vec<_> = self.moves.iter().map(Move::to_string).collect();
        write!(formatter, "{{ start = \"{}\", moves = {moves:?} }}", self.start)
    }
}

/// Written as `R(t)`.
#[derive(Clone)]
pub struct Algorithm {
    pub robot1: Robot,
    /// `None` for the mirror image of robot 1.
    pub robot2: Option<Robot>,
    pub is_wireless: bool,
}

impl Algorithm {
    /// Well formed, but it may leave exits unsearched.
    pub fn random(rng: &mut Rng) -> Self {
        let robot1 = Robot::random(rng);
        let robot2 = match rng.u8(..8) {
            0 | 1 => None,
            // They set out together.
            2 => Some(Robot { moves: robot1.moves[..rng.usize(..=robot1.moves.len())].to_vec(), ..robot1 }),
            _ => Some(Robot::random(rng)),
        };
        Self { robot1, robot2, is_wireless: rng.u8(..4) == 0 }
    }

    fn robots(&mut self) -> Vec<&mut Robot> {
        [&mut self.robot1].into_iter().chain(&mut self.robot2).collect()
    }

    /// Lets one robot, or both, end with a full turn.
    pub fn completed(mut self, rng: &mut Rng) -> Self {
        let mut robots = self.robots();
        rng.shuffle(&mut robots);
        robots.into_iter().take(rng.usize(1..=2)).for_each(|robot| robot.go_round(rng));
        self
    }

    /// Adds `t` to one start or argument.
    pub fn varied(mut self, rng: &mut Rng) -> Self {
        let mut amounts = Vec::new();
        for robot in self.robots() {
            amounts.push(&mut robot.start);
            amounts.extend(robot.moves.iter_mut().map(
                |(Move::Arc { length: amount, .. }
                 | Move::Chord(amount)
                 | Move::Line(amount, _)
                 | Move::Wait(amount))| amount,
            ));
        }
        rng.choice(amounts).expect("a robot has a start").varies = true;
        self
    }
}

impl Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let model = if self.is_wireless { "wireless" } else { "face-to-face" };
        let robot2 = self.robot2.as_ref().map_or("\"mirror\"".to_owned(), Robot::to_string);
        writeln!(formatter, "[algorithm.R]\nparameters = [\"t\"]\nmodel = \"{model}\"")?;
        writeln!(formatter, "robot1 = {}\nrobot2 = {robot2}", self.robot1)
    }
}
