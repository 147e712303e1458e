package milp

import (
	"context"
	"fmt"
	"io"

	"github.com/fuelshed/fuelshed/optimize"
)

// WriteMPS writes the tightened model as free-format MPS. It minimises the negated NPV.
func WriteMPS(w io.Writer, in *optimize.Instance, model optimize.Model) error {
	f, err := forExport(in.Problem(), model)
	if err != nil {
		return err
	}
	return f.WriteMPS(w)
}

// WriteLP writes the same model as WriteMPS, in CPLEX's LP format.
func WriteLP(w io.Writer, in *optimize.Instance, model optimize.Model) error {
	f, err := forExport(in.Problem(), model)
	if err != nil {
		return err
	}
	return f.WriteLP(w)
}

func forExport(p optimize.Problem, model optimize.Model) (*formulation, error) {
	f, err := formulate(context.Background(), p, model, newCeiling(p, model).alone)
	if err != nil {
		return nil, err
	}
	f.Comments = []string{
		fmt.Sprintf("Fuelshed, %s model. The objective is the negated NPV.", model),
		"y<site>_<type> is 1 where a plant is built. x<site>_<cell> is the share of a cell that a site buys.",
		"Sites, types and cells are counted from 0, in the order of the instance file.",
	}
	if len(f.pipes) > 0 {
		f.Comments = append(f.Comments,
			"z<site>_<type>_<network> is 1 where that plant has a pipe to a heat network, also counted from 0.",
			"h<network> is the share of its demand that is sold, if plants may have to share it.")
	}
	// Users' names appear only here: quoted, in ASCII, and cut short for readers that limit a line's length.
	for k, kind := range p.Types {
		f.Comments = append(f.Comments, fmt.Sprintf("type %d is %+.40q", k, kind.Name))
	}
	for i, site := range p.Sites {
		f.Comments = append(f.Comments, fmt.Sprintf("site %d is %+.40q", i, site.Name))
	}
	for m, network := range p.Networks {
		f.Comments = append(f.Comments, fmt.Sprintf("network %d is %+.40q", m, network.Name))
	}
	return f, nil
}
