//! A back end for `plotters` that draws smooth lines, and text in a font that the program carries.

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};
use std::convert::Infallible;
use std::sync::LazyLock;
use tiny_skia::{FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

/// `plotters` gives a font's size as the height of its line, which is this many ems.
pub const LINE_HEIGHT: f64 = 1.24;

static FONT: LazyLock<Face> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the font is valid"));

/// The glyphs of `text`, each with its width in the font's units.
fn glyphs(text: &str) -> impl Iterator<Item = (GlyphId, f32)> {
    let glyphs = text.chars().map(|character| FONT.glyph_index(character).unwrap_or_default());
    glyphs.map(|glyph| (glyph, FONT.glyph_hor_advance(glyph).unwrap_or(0).into()))
}

/// The width of `text` in ems.
pub fn width(text: &str) -> f64 {
    f64::from(glyphs(text).map(|(_, advance)| advance).sum::<f32>()) / f64::from(FONT.units_per_em())
}

/// Collects the outlines of a line of glyphs.
#[derive(Default)]
struct Pen {
    path: PathBuilder,
    offset: f32,
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.offset + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.offset + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.offset + x1, y1, self.offset + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.offset + x1, y1, self.offset + x2, y2, self.offset + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

pub struct Raster<'a> {
    pub pixmap: &'a mut Pixmap,
    /// In the units of the drawing, which the pixmap shows whole.
    pub size: (u32, u32),
}

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

fn paint(colour: BackendColor) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(colour.rgb.0, colour.rgb.1, colour.rgb.2, (colour.alpha * 255.0) as u8);
    paint
}

fn polyline(points: impl IntoIterator<Item = BackendCoord>) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (x, y) in points {
        if path.is_empty() { path.move_to(x as f32, y as f32) } else { path.line_to(x as f32, y as f32) }
    }
    path.finish()
}

impl Raster<'_> {
    fn scale(&self) -> Transform {
        let scale = self.pixmap.width() as f32 / self.size.0 as f32;
        Transform::from_scale(scale, scale)
    }

    fn fill(&mut self, path: Option<Path>, colour: BackendColor) -> Drawn {
        if let Some(path) = path {
            self.pixmap.fill_path(&path, &paint(colour), FillRule::Winding, self.scale(), None);
        }
        Ok(())
    }

    fn stroke(&mut self, path: Option<Path>, style: &impl BackendStyle) -> Drawn {
        let stroke =
            Stroke { width: style.stroke_width() as f32, line_join: LineJoin::Round, ..Stroke::default() };
        if let Some(path) = path {
            self.pixmap.stroke_path(&path, &paint(style.color()), &stroke, self.scale(), None);
        }
        Ok(())
    }
}

impl DrawingBackend for Raster<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        a: BackendCoord,
        b: BackendCoord,
        style: &S,
        is_filled: bool,
    ) -> Drawn {
        let outline = [a, (b.0, a.1), b, (a.0, b.1), a];
        if is_filled { self.fill_polygon(outline, style) } else { self.draw_path(outline, style) }
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        style: &S,
    ) -> Drawn {
        self.stroke(polyline(points), style)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        style: &S,
    ) -> Drawn {
        self.fill(polyline(points), style.color())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        is_filled: bool,
    ) -> Drawn {
        let circle = PathBuilder::from_circle(x as f32, y as f32, radius as f32);
        if is_filled { self.fill(circle, style.color()) } else { self.stroke(circle, style) }
    }

    /// Places text where the SVG back end does.
    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, (x, y): BackendCoord) -> Drawn {
        let mut pen = Pen::default();
        for (glyph, advance) in glyphs(text) {
            FONT.outline_glyph(glyph, &mut pen);
            pen.offset += advance;
        }
        let (em, units) = ((style.size() / LINE_HEIGHT) as f32, f32::from(FONT.units_per_em()));
        let before = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => 0.5,
            HPos::Right => 1.0,
        };
        let baseline = match style.anchor().v_pos {
            VPos::Top => 0.76,
            VPos::Center => 0.27,
            VPos::Bottom => -0.27,
        };
        let degrees = match style.transform() {
            FontTransform::None => 0.0,
            FontTransform::Rotate90 => 90.0,
            FontTransform::Rotate180 => 180.0,
            FontTransform::Rotate270 => 270.0,
        };
        let placing = Transform::from_translate(-before * pen.offset, -baseline * units)
            .post_scale(em / units, -em / units)
            .post_rotate(degrees)
            .post_translate(x as f32, y as f32);
        self.fill(pen.path.finish().and_then(|path| path.transform(placing)), style.color())
    }
}
