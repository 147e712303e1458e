package workbook

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/reports/internal/comparison"
	"github.com/fuelshed/fuelshed/reports/internal/published"
	"github.com/fuelshed/fuelshed/reports/internal/table"
)

// sideBySide fills sheets that have a column for each plan.
type sideBySide struct{ *comparison.Comparison }

// WriteComparison writes the plans side by side.
func WriteComparison(ctx context.Context, c *comparison.Comparison, w io.Writer) error {
	// Titles name the currency only if all plans have it.
	all := &published.Study{Name: "Plans compared"}
	if c.OneCurrency() {
		all.Currency = c.Plans[0].Study.Currency
	}
	s := sideBySide{c}
	return write(ctx, all, w, []sheet{
		{"Returns", "The published plans. Each sum is in the currency of its column.", s.returns},
		{"Differences", "The assumptions and data that are not the same in all published runs. A blank is a key that is not stated.", s.differences},
		{"Sites", "The type of plant that each plan builds at each site. The sites that the most plans choose come first.", s.sites},
		{"Plants", "Every plant of every plan.", s.plants},
		{"Warnings", "Each may affect the figures.", s.warnings},
	})
}

func headings(titles ...string) []cell {
	row := make([]cell, len(titles))
	for i, title := range titles {
		row[i] = text(title, heading)
	}
	return row
}

func (s sideBySide) names(format string) (row []cell) {
	for _, plan := range s.Plans {
		row = append(row, column{plan.Study.Name, format}.heading())
	}
	return row
}

func (s sideBySide) returns(ctx context.Context, all *published.Study) (body, error) {
	var rows [][]cell
	currencies := []cell{text("Currency", plain)}
	changes := []cell{text(all.Label("NPV against "+s.Plans[0].Study.Name+" (¤)"), plain)}
	for i, plan := range s.Plans {
		summary, err := s.fill(ctx, i, all, labelled("sheet_summary"))
		if err != nil {
			return body{}, err
		}
		for r, line := range summary.rows {
			if i == 0 {
				rows = append(rows, line[:1])
			}
			line[1].role = plain
			rows[r] = append(rows[r], line[1])
		}
		currencies = append(currencies, valueCell(&comparison.Value{Text: plan.Study.Currency}))
		changes = append(changes, optional(s.NPVChange(i), whole))
	}
	// The summary begins with the scenario's name and its NPV.
	top := [][]cell{append(headings("Scenario"), s.names(general)...), currencies, rows[1], changes}
	return body{rows: slices.Concat(top, rows[2:]), frozenRows: 1, frozenColumns: 1}, nil
}

func optional(value *float64, format string) cell {
	if value == nil {
		return cell{}
	}
	return number(*value, format, plain)
}

func valueCell(value *comparison.Value) cell {
	switch {
	case value == nil:
		return cell{}
	case value.Number != nil:
		return number(*value.Number, general, plain)
	}
	return cell{Cell: table.Cell{Kind: table.Text, Text: value.Text}, cellStyle: cellStyle{format: general}}
}

func (s sideBySide) differences(context.Context, *published.Study) (body, error) {
	rows := [][]cell{append(headings("Key"), s.names(general)...)}
	for _, difference := range s.Differences {
		row := []cell{text(difference.Key, plain)}
		for _, value := range difference.Values {
			row = append(row, valueCell(value))
		}
		rows = append(rows, row)
	}
	return body{rows: rows, frozenRows: 1, frozenColumns: 1}, nil
}

func (s sideBySide) sites(_ context.Context, all *published.Study) (body, error) {
	latitude, longitude := describe("latitude", all), describe("longitude", all)
	rows := [][]cell{slices.Concat(headings("Site", "In every plan"), s.names(""), []cell{latitude.heading(), longitude.heading()})}
	for _, site := range s.Sites {
		row := []cell{text(site.Name, plain), text("no", plain)}
		if site.InAll() {
			row[1] = text("yes", strong)
		}
		for _, plant := range site.Plants {
			if row = append(row, cell{}); plant != nil {
				row[len(row)-1] = text(plant.PlantType, plain)
			}
		}
		rows = append(rows, append(row, number(site.Latitude, latitude.format, plain), number(site.Longitude, longitude.format, plain)))
	}
	return body{rows: rows, frozenRows: 1, frozenColumns: 1}, nil
}

func (s sideBySide) plants(ctx context.Context, all *published.Study) (body, error) {
	content := body{frozenRows: 1}
	for i := range s.Plans {
		own, err := s.fill(ctx, i, all, listed("sheet_plants"))
		if err != nil {
			return body{}, err
		}
		for r, row := range own.rows {
			if study := s.Plans[i].Study; r > 0 {
				content.rows = append(content.rows, append([]cell{text(study.Name, plain), text(study.Currency, plain)}, row...))
			} else if content.rows == nil {
				content.rows = append(content.rows, append(headings("Scenario", "Currency"), row...))
			}
		}
	}
	return content, nil
}

// fill runs a filler of the single report on one plan, with titles in the currency of all.
func (s sideBySide) fill(ctx context.Context, plan int, all *published.Study, fill filler) (body, error) {
	study := *s.Plans[plan].Study
	study.Currency = all.Currency
	if err := study.Use(ctx); err != nil {
		return body{}, err
	}
	return fill(ctx, &study)
}

func (s sideBySide) warnings(context.Context, *published.Study) (body, error) {
	var rows [][]cell
	for _, caution := range s.Cautions() {
		rows = append(rows, []cell{text("All", strong), text(caution, strong)})
	}
	for _, warning := range s.Warnings() {
		rows = append(rows, []cell{text(strings.Join(warning.Scenarios, ", "), plain), text(warning.Text, plain)})
	}
	return body{rows: rows}, nil
}
