// Package page writes the investor's report as one HTML file that needs nothing else.
//
// Each file of sections/ is a part of the page, in the order of their names. A new part is
// a file there, and a field of facts that sql/reports/page.sql fills.
package page

import (
	"context"
	"embed"
	"html/template"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/release"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/reports/internal/published"
	"github.com/fuelshed/fuelshed/reports/internal/sitemap"
)

//go:embed *.html *.css *.js sections
var files embed.FS

// report is what the templates see.
type report struct {
	facts
	Study   *published.Study
	Map     sitemap.Map
	Years   []published.Year
	Curve   []supplyStep
	Risk    *risk
	Version string
	// Body is the sections, once they are written.
	Body template.HTML
}

// Write writes the page of a study that has a plan.
func Write(ctx context.Context, study *published.Study, w io.Writer) error {
	r, err := read(ctx, study)
	if err != nil {
		return err
	}
	templates, err := r.templates()
	if err != nil {
		return err
	}
	sections, err := fs.Glob(files, "sections/*.html")
	if err != nil {
		return err
	}
	var body strings.Builder
	for _, section := range sections {
		if err := templates.ExecuteTemplate(&body, path.Base(section), r); err != nil {
			return err
		}
	}
	r.Body = template.HTML(body.String())
	return templates.ExecuteTemplate(w, "page.html", r)
}

func (r *report) templates() (*template.Template, error) {
	return template.New("").Funcs(r.wording()).ParseFS(files, "*.html", "*.css", "*.js", "sections/*.html")
}

func read(ctx context.Context, study *published.Study) (*report, error) {
	r := &report{Study: study, Version: release.Version}
	var err error
	if r.facts, err = script.Value[facts](ctx, study.Tx, "reports/page", script.Args{"fuel_items": finance.FuelItems()}); err != nil {
		return nil, err
	}
	if r.Years, err = study.Years(ctx); err != nil {
		return nil, err
	}
	if r.Curve, err = script.Rows[supplyStep](ctx, study.Tx, "reports/supply_curve", nil); err != nil {
		return nil, err
	}
	if r.Risk, err = script.Value[*risk](ctx, study.Tx, "reports/page_risk", nil); err != nil {
		return nil, err
	}
	for i := range r.Plants {
		r.Plants[i].Colour = study.Plants[i].Colour
	}
	r.Map, err = sitemap.Draw(ctx, study)
	return r, err
}
