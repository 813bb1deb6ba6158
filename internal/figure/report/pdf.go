package report

import (
	"context"
	"io"
	"math"
	"strconv"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
)

func (d *document) writePDF(ctx context.Context, w io.Writer) error {
	drawings := make([]*paint.Drawing, len(d.pages))
	err := d.eachPage(ctx, func(ctx context.Context, i int) error {
		const scale = 2.025 // the density nearest to the slides' that gives whole pixels
		c, drawing := paint.Record(int(math.Round(scale*pageWidth)), scale*pageHeight, scale, theme)
		drawings[i] = drawing
		if err := d.draw(ctx, c, i); err != nil {
			return err
		}
		return drawing.Pack()
	})
	if err != nil {
		return err
	}
	file := paint.NewPDF(d.label, figure.Program())
	for i, p := range d.pages {
		if file.Add(drawings[i], pageInches); p.section != "" {
			file.Bookmark(p.section, 0)
		}
		if !p.cover && p.title != p.section {
			file.Bookmark(p.title, 1)
		}
	}
	return file.Write(w)
}

func (d *document) draw(ctx context.Context, c paint.Canvas, i int) error {
	p := d.pages[i]
	box, style, lines := p.heading()
	top := box.Center().Y - float64(len(lines))*leading(style)/2
	if p.cover {
		top = box.Bottom() - float64(len(lines))*leading(style)
		c.Fill(paint.Rect{W: 18, H: pageHeight}, theme.Accent)
	}
	drawLines(c, paint.Rect{X: box.X, Y: top, W: box.W}, lines, style)
	for _, panel := range p.panels {
		if err := panel.figure.Draw(ctx, c.Sub(panel.box)); err != nil {
			return err
		}
	}
	for _, t := range p.tables {
		t.draw(c)
	}
	footer, simulated := d.margins()
	for _, t := range append(simulated, p.texts...) {
		t.draw(c)
	}
	drawLines(c, footerBox, []string{footer}, paint.Style{Size: footerSize, Ink: theme.Muted})
	drawLines(c, numberBox, []string{strconv.Itoa(i + 1)}, paint.Style{Size: footerSize, Ink: theme.Muted, Align: paint.Right})
	return nil
}

// drawLines writes from the top of a box, and returns the height at which it ends.
func drawLines(c paint.Canvas, box paint.Rect, lines []string, style paint.Style) float64 {
	for _, line := range lines {
		c.Text(box.X+float64(style.Align)*box.W, box.Y+leading(style)/2, line, style)
		box.Y += leading(style)
	}
	return box.Y
}

func (t text) draw(c paint.Canvas) {
	for i, p := range t.paragraphs {
		if i > 0 {
			t.box.Y += p.above
		}
		t.box.Y = drawLines(c, t.box, wrap(p.style, p.text, t.box.W), p.style)
	}
}

func (t table) draw(c paint.Canvas) {
	y := t.at.Y
	for row := range t.rows {
		box := paint.Rect{X: t.at.X, Y: y, H: t.rowHeight(row)}
		for column, width := range t.widths {
			box.X, box.W = box.Right(), width
			style, plate := t.cell(row, column)
			c.Fill(box, plate)
			drawLines(c, box.Inset(padAcross, padDown, padAcross, padDown), t.lines(row, column), style)
		}
		y = box.Bottom()
		c.HLine(t.at.X, box.Right(), y-0.4, 0.8, theme.Grid)
	}
}
