package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"loopscope/analysis"
)

// options are the flags that several commands share.
type options struct {
	command   *cobra.Command
	flags     analysis.Settings
	solvers   analysis.SolverOptions
	encoding  string
	noCache   bool
	workspace *analysis.Workspace
	projects  sync.Map // by folder
}

// seconds is a duration flag that also takes a bare number.
type seconds time.Duration

func (s *seconds) Type() string { return "seconds" }
func (s *seconds) String() string {
	return strconv.FormatFloat(time.Duration(*s).Seconds(), 'f', -1, 64)
}

func (s *seconds) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	*s = seconds(d)
	return err
}

func choices(c *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(c.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

func (o *options) addSourceFlags(c *cobra.Command) {
	o.command, o.flags = c, analysis.DialectDefaults()
	c.Flags().StringVar(&o.flags.Int, "int", o.flags.Int,
		"integers in code: checked (overflow fails; the default), java (wraps) or math (unbounded, unsound)")
	c.Flags().StringVar(&o.flags.Dialect, "dialect", o.flags.Dialect,
		"whose meanings the annotations have: openjml, or key (which makes --int=math the default)")
	c.Flags().BoolVar(&o.flags.NullableByDefault, "nullable-by-default", false,
		"references may be null unless they are declared non_null")
	c.Flags().StringVar(&o.encoding, "encoding", "", "of files without a byte-order mark (default: UTF-8, else Windows-1252)")
	c.Flags().StringArrayVar(&o.flags.SourceRoots, "source-root", nil, "a further `folder` of classes and .jml contracts; may be repeated")
	c.Flags().StringArrayVar(&o.flags.ClassPath, "class-path", nil,
		"a `list` of jars and folders of class files, as for java -cp; may be repeated")
	c.Flags().StringVar(&o.flags.JDK, "jdk", "",
		"the `folder` of the JDK to read, or none (default: JAVA_HOME, else that of the java on PATH)")
	choices(c, "dialect", "openjml", "key")
	choices(c, "int", "checked", "java", "math")
	c.ValidArgsFunction = cobra.FixedCompletions([]string{"java"}, cobra.ShellCompDirectiveFilterFileExt)
}

func (o *options) addSolverFlags(c *cobra.Command) {
	c.Flags().StringVar(&o.solvers.Z3, "z3", "", "the `path` of Z3 (default: beside loopscope, else on PATH)")
	c.Flags().StringVar(&o.solvers.CVC5, "cvc5", "", "the `path` of cvc5, the optional second solver")
}

func (o *options) addProofFlags(c *cobra.Command) {
	o.addSourceFlags(c)
	o.addSolverFlags(c)
	c.Flags().IntVar(&o.flags.Unwind, "unwind", o.flags.Unwind, "iterations of a loop without an invariant, and of the search for a failing run")
	c.Flags().Var((*seconds)(&o.flags.Timeout), "timeout", "the solvers' time for one obligation")
}

func (o *options) addPlainFlag(c *cobra.Command) {
	c.Flags().BoolVar(&o.flags.All, "all", false, "take a method without annotations as check --all does")
}

func (o *options) addCheckFlags(c *cobra.Command) {
	o.addProofFlags(c)
	c.Flags().BoolVar(&o.flags.All, "all", false, "also verify methods without annotations")
	c.Flags().BoolVar(&o.flags.Strict, "strict", false, "exit with 1 if a proof has a caveat")
	c.Flags().BoolVar(&o.noCache, "no-cache", false, "neither use nor keep verdicts on disk")
}

func (o *options) projectOf(path string) (project *analysis.Project, absolute string, err error) {
	if absolute, err = filepath.Abs(path); err != nil {
		return nil, "", err
	}
	if known, found := o.projects.Load(filepath.Dir(absolute)); found {
		return known.(*analysis.Project), absolute, nil
	}
	if project, err = analysis.ProjectOf(absolute); err == nil {
		o.projects.Store(filepath.Dir(absolute), project)
	}
	return project, absolute, err
}

// settings are those for a file: the flags that were given, else its project's, else the defaults.
func (o *options) settings(path string) (s analysis.Settings, err error) {
	project, _, err := o.projectOf(path)
	if err != nil {
		return s, err
	}
	s = project.Apply(analysis.DialectDefaults())
	given := o.command.Flags().Changed
	if s.All = o.flags.All; given("int") {
		s.Int = o.flags.Int
	}
	if given("dialect") {
		s.Dialect = o.flags.Dialect
	}
	if given("nullable-by-default") {
		s.NullableByDefault = o.flags.NullableByDefault
	}
	if given("unwind") {
		s.Unwind = o.flags.Unwind
	}
	if given("strict") {
		s.Strict = o.flags.Strict
	}
	if given("timeout") {
		s.Timeout = o.flags.Timeout
	}
	for _, root := range o.flags.SourceRoots {
		absolute, err := filepath.Abs(root)
		if err != nil {
			return s, err
		}
		s.SourceRoots = append(s.SourceRoots, absolute)
	}
	here, _ := os.Getwd() // without one, only absolute paths are found
	s.JDK, s.ClassPath = o.flags.JDK, append(analysis.ClassPathIn(here, o.flags.ClassPath), s.ClassPath...)
	return s, s.Validate()
}

// open makes the workspace.
func (o *options) open() error {
	if o.workspace = analysis.NewWorkspace(); o.encoding != "" {
		return o.workspace.SetEncoding(o.encoding)
	}
	return nil
}

// target is a file with its settings, and a line in it.
type target struct {
	path     string
	file     *analysis.File
	settings analysis.Settings
	line     int
}

func (o *options) load(path string) (t target, err error) {
	t.path = path
	if err = o.open(); err != nil {
		return t, err
	}
	if t.settings, err = o.settings(path); err != nil {
		return t, err
	}
	if t.file, err = o.workspace.Load(path); err != nil {
		return t, err
	}
	for _, fault := range t.file.ClassFiles(t.settings).Errors() {
		o.command.PrintErrln("loopscope:", printable(fault.Error()))
	}
	return t, nil
}

// loadAt reads an argument FILE:LINE.
func (o *options) loadAt(argument string) (target, error) {
	colon := strings.LastIndexByte(argument, ':')
	line, err := strconv.Atoi(argument[colon+1:])
	if colon < 0 || err != nil {
		return target{}, fmt.Errorf("expected FILE:LINE, such as Sum.java:7, but found %q", argument)
	}
	t, err := o.load(argument[:colon])
	t.line = line
	return t, err
}

// placed puts the target's place before an error.
func (t target) placed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", t.path, t.line, err)
}
