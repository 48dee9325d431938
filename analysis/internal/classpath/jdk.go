package classpath

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// FindJDK gives the home of the chosen JDK, or "" if that is no JDK. If none is chosen, it gives JAVA_HOME, else the
// home of the java on PATH, else "". It runs no program.
func FindJDK(chosen string) (home string) {
	if chosen != "" {
		return homeAt(chosen)
	}
	if home := homeAt(os.Getenv("JAVA_HOME")); home != "" {
		return home
	}
	java, err := exec.LookPath("java")
	if err != nil {
		return ""
	}
	if target, err := filepath.EvalSymlinks(java); err == nil {
		if home := homeAt(filepath.Dir(filepath.Dir(target))); home != "" {
			return home
		}
	}
	return newest(standsFor(java))
}

// homeAt gives the home of the JDK in a folder, which may be a macOS bundle.
func homeAt(dir string) string {
	if dir == "" {
		return ""
	}
	for _, home := range []string{dir, filepath.Join(dir, "Contents", "Home")} {
		if absolute, err := filepath.Abs(home); err == nil && runtimeFile(absolute) != "" {
			return absolute
		}
	}
	return ""
}

// standsFor lists the JDKs that a java may start which is only a launcher.
func standsFor(java string) []string {
	dir := filepath.Dir(java)
	user, _ := os.UserHomeDir()
	switch {
	case filepath.Base(dir) == "shims": // jenv, asdf and mise
		root := filepath.Dir(dir)
		installed := slices.Concat(inside(root, "versions"), inside(root, "installs", "java"))
		if i := slices.IndexFunc(installed, isSelected(root, user)); i >= 0 {
			return installed[i : i+1]
		}
		return installed
	case runtime.GOOS == "darwin":
		const machines = "Library/Java/JavaVirtualMachines"
		return slices.Concat(inside(user, machines), inside("/", machines))
	case runtime.GOOS == "windows" && filepath.Base(dir) == "javapath": // Oracle's installer
		return inside(os.Getenv("ProgramFiles"), "Java")
	}
	return nil
}

// isSelected tells whether a version manager's global setting names an installed JDK.
func isSelected(root, user string) func(string) bool {
	jenv, _ := os.ReadFile(filepath.Join(root, "version"))
	asdf, _ := os.ReadFile(filepath.Join(user, ".tool-versions"))
	selected := strings.TrimSpace(string(jenv))
	for line := range strings.Lines(string(asdf)) {
		if words := strings.Fields(line); selected == "" && len(words) > 1 && words[0] == "java" {
			selected = words[1]
		}
	}
	return func(dir string) bool { return filepath.Base(dir) == selected }
}

func inside(dir ...string) (paths []string) {
	entries, _ := os.ReadDir(filepath.Join(dir...))
	for _, each := range entries {
		paths = append(paths, filepath.Join(filepath.Join(dir...), each.Name()))
	}
	return paths
}

func newest(dirs []string) (best string) {
	for _, dir := range dirs {
		if home := homeAt(dir); home != "" && (best == "" || featureRelease(home) > featureRelease(best)) {
			best = home
		}
	}
	return best
}

// runtimeFile is the file that holds a JDK's classes, or "".
func runtimeFile(home string) string {
	if home == "" {
		return ""
	}
	for _, name := range []string{"lib/modules", "jre/lib/rt.jar", "lib/rt.jar"} {
		path := filepath.Join(home, filepath.FromSlash(name))
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
	}
	return ""
}

// bootJars lists the rt.jar of a JDK 8, and the jars beside it that hold the rest of its API.
func bootJars(rt string) []string {
	return append([]string{rt}, slices.DeleteFunc(inside(filepath.Dir(rt)), func(path string) bool {
		return filepath.Base(path) != "jce.jar" && filepath.Base(path) != "jsse.jar"
	})...)
}

var javaVersion = regexp.MustCompile(`(?m)^JAVA_VERSION="(?:1\.)?(\d+)`)

// featureRelease is the 17 of JDK 17.0.2, or 0 if it is unknown.
func featureRelease(home string) (release int) {
	text, _ := os.ReadFile(filepath.Join(home, "release"))
	if match := javaVersion.FindSubmatch(text); match != nil && home != "" {
		release, _ = strconv.Atoi(string(match[1]))
	}
	return release
}
