// Renders a batch of jobs with text/template and Helm's functions. engines.js describes the protocol.
package main

import (
	"encoding/json"
	"log"
	"os"
	"strings"
	"text/template"

	"github.com/Masterminds/sprig"
	"gopkg.in/yaml.v3"
)

type job struct {
	Text     string
	Partials map[string]string
}

type result struct {
	Text  string `json:"text"`
	Error string `json:"error,omitempty"`
}

var sprigFunctions = sprig.TxtFuncMap()

func compile(source job) (*template.Template, error) {
	root := template.New("root")
	root.Funcs(sprigFunctions).Funcs(template.FuncMap{
		"include": func(name string, data any) (string, error) {
			var text strings.Builder
			err := root.ExecuteTemplate(&text, name, data)
			return text.String(), err
		},
		"toYaml": func(value any) (string, error) {
			text, err := yaml.Marshal(value)
			return strings.TrimSuffix(string(text), "\n"), err
		},
	})
	for name, text := range source.Partials {
		if _, err := root.New(name).Parse(text); err != nil {
			return nil, err
		}
	}
	return root.Parse(source.Text)
}

func renderAll(source job, settings []map[string]any) (results []result) {
	compiled, err := compile(source)
	for _, values := range settings {
		var text strings.Builder
		failure := err
		if failure == nil {
			failure = compiled.Execute(&text, map[string]any{"Values": values})
		}
		if failure != nil {
			results = append(results, result{Error: failure.Error()})
		} else {
			results = append(results, result{Text: text.String()})
		}
	}
	return results
}

func main() {
	var batch struct {
		Jobs     []job
		Settings []map[string]any
	}
	if err := json.NewDecoder(os.Stdin).Decode(&batch); err != nil {
		log.Fatal(err)
	}
	results := make([][]result, len(batch.Jobs))
	for index, source := range batch.Jobs {
		results[index] = renderAll(source, batch.Settings)
	}
	if err := json.NewEncoder(os.Stdout).Encode(results); err != nil {
		log.Fatal(err)
	}
}
