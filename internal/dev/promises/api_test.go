package promises

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/fuelshed/fuelshed/"

var publicPackages = []string{"etl", "migrations", "optimize", "optimize/exact", "optimize/genetic", "optimize/milp", "reports", "spatial", "sql"}

func TestReleasedGoAPIIsKept(t *testing.T) {
	Keep(t, "api.txt", exportedAPI(t, "../../.."))
}

// exportedAPI lists what the module in dir exports, one fact to a line, from the compiler's export data.
func exportedAPI(t *testing.T, dir string) []string {
	list := exec.Command("go", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}")
	for _, name := range publicPackages {
		list.Args = append(list.Args, module+name)
	}
	list.Dir, list.Stderr = dir, os.Stderr
	output, err := list.Output()
	must(t, err)
	exportFiles := map[string]string{}
	for line := range strings.Lines(string(output)) {
		path, exportFile, _ := strings.Cut(strings.TrimSpace(line), " ")
		exportFiles[path] = exportFile
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exportFiles[path]) })

	var api []string
	for _, name := range publicPackages {
		pkg, err := compiled.Import(module + name)
		must(t, err)
		for _, member := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(member); object.Exported() {
				api = append(api, facts(name+"."+member, object)...)
			}
		}
	}
	// No other module can name an internal type, so what needs one may change.
	return slices.DeleteFunc(api, func(fact string) bool { return strings.Contains(fact, "internal/") })
}

func facts(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %s", name, typeText(object.Type()), object.Val().ExactString())}
	case *types.TypeName:
		return typeFacts(name, object.Type())
	case *types.Var:
		return []string{name + " var " + typeText(object.Type())}
	}
	return []string{name + " " + typeText(object.Type())}
}

func typeFacts(name string, named types.Type) []string {
	var all []string
	if structure, isStruct := named.Underlying().(*types.Struct); isStruct {
		all = append(all, name+" type struct")
		for field := range structure.Fields() {
			if field.Exported() {
				all = append(all, name+"."+field.Name()+" field "+typeText(field.Type()))
			}
		}
	} else {
		// An interface is one fact, since a new method breaks its implementations.
		all = append(all, name+" type "+typeText(named.Underlying()))
	}
	if types.Comparable(named) {
		all = append(all, name+" comparable")
	}
	for _, receiver := range []types.Type{named, types.NewPointer(named)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				all = append(all, fmt.Sprintf("(%s).%s %s", typeText(receiver), method.Obj().Name(), typeText(method.Type())))
			}
		}
	}
	return all
}

// typeText leaves out the names of parameters, which callers do not depend on.
func typeText(t types.Type) string {
	if signature, isFunc := t.(*types.Signature); isFunc && signature.TypeParams() == nil {
		t = types.NewSignatureType(nil, nil, nil, unnamed(signature.Params()), unnamed(signature.Results()), signature.Variadic())
	}
	return types.TypeString(t, func(pkg *types.Package) string { return strings.TrimPrefix(pkg.Path(), module) })
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var variables []*types.Var
	for variable := range tuple.Variables() {
		variables = append(variables, types.NewParam(token.NoPos, nil, "", variable.Type()))
	}
	return types.NewTuple(variables...)
}
