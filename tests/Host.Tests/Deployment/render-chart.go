// Renders a chart as Helm does, for machines that have no Helm.
// It prints one JSON object: the merged values, the manifests and the notes.
//
//	render-chart CHART [VALUES...]
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"github.com/Masterminds/sprig"
	"sigs.k8s.io/yaml"
)

type object = map[string]any

func main() {
	folder := os.Args[1]
	chart, values := readYaml(filepath.Join(folder, "Chart.yaml")), readYaml(filepath.Join(folder, "values.yaml"))
	for _, path := range os.Args[2:] {
		merge(values, readYaml(path))
	}
	context := object{
		"Values":  values,
		"Chart":   object{"Name": chart["name"], "Version": chart["version"], "AppVersion": chart["appVersion"]},
		"Release": object{"Name": "desk", "Namespace": "quant", "Service": "Helm"},
	}
	templates := parse(filepath.Join(folder, "templates", "*"))
	manifests := []object{}
	for _, file := range templates.Templates() {
		if strings.HasSuffix(file.Name(), ".yaml") {
			manifests = append(manifests, decode(must(render(templates, file.Name(), context)))...)
		}
	}
	notes := must(render(templates, "NOTES.txt", context))
	check(json.NewEncoder(os.Stdout).Encode(object{"values": values, "manifests": manifests, "notes": notes}))
}

func parse(pattern string) *template.Template {
	templates := template.New("chart").Option("missingkey=zero").Funcs(sprig.TxtFuncMap())
	return must(templates.Funcs(template.FuncMap{
		"include": func(name string, data any) (string, error) { return render(templates, name, data) },
		"toYaml":  func(value any) string { return strings.TrimSuffix(string(must(yaml.Marshal(value))), "\n") },
		"required": func(message string, value any) (any, error) {
			if value == nil || value == "" {
				return nil, errors.New(message)
			}
			return value, nil
		},
	}).ParseGlob(pattern))
}

func render(templates *template.Template, name string, data any) (string, error) {
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, name, data)
	if err == nil && strings.Contains(text.String(), "<no value>") {
		err = fmt.Errorf("%s prints a value that does not exist", name)
	}
	return text.String(), err
}

func decode(text string) (manifests []object) {
	for _, document := range strings.Split(text, "\n---\n") {
		var manifest object
		check(yaml.UnmarshalStrict([]byte(document), &manifest))
		if manifest != nil {
			manifests = append(manifests, manifest)
		}
	}
	return manifests
}

func merge(base, overrides object) {
	for key, value := range overrides {
		inner, isObject := value.(object)
		if existing, both := base[key].(object); isObject && both {
			merge(existing, inner)
		} else {
			base[key] = value
		}
	}
}

func readYaml(path string) (content object) {
	check(yaml.UnmarshalStrict(must(os.ReadFile(path)), &content))
	return content
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
