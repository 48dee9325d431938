package nvim_test

import (
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestWalkFromFailingInvariantToProof(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the server and starts Neovim")
	}
	dependOn(t, ".", "../../cmd", "../../server", "../../analysis", "../../rules")
	server := filepath.Join(t.TempDir(), "loopscope")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", server, "loopscope/cmd/loopscope").CombinedOutput(); err != nil {
		t.Fatalf("building the server: %v\n%s", err, output)
	}

	t.Run("setup", func(t *testing.T) { walk(t, server, "setup") })
	t.Run("enable", func(t *testing.T) {
		if exec.CommandContext(t.Context(), "nvim", "--headless", "--clean", "-c", `execute "cquit" !has("nvim-0.11")`).Run() != nil {
			t.Skip("vim.lsp.enable needs Neovim 0.11")
		}
		walk(t, server, "enable")
	})
}

func walk(t *testing.T, server, startWith string) {
	home := t.TempDir()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	nvim := exec.CommandContext(ctx, "nvim", "--headless", "--clean", "-n", "--cmd", "set runtimepath^=.", "-c", "luafile testdata/walk.lua")
	nvim.Env = append(os.Environ(), "LOOPSCOPE="+server, "START_WITH="+startWith)
	for _, folder := range []string{"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "TMPDIR"} {
		nvim.Env = append(nvim.Env, folder+"="+home)
	}
	output, err := nvim.CombinedOutput()
	if err != nil || !strings.Contains(string(output), "walk complete") || strings.Contains(string(output), "Error") {
		t.Fatalf("Neovim: %v\n%s", err, output)
	}
}

// dependOn shows Go's test cache the folders that only child processes read.
func dependOn(t *testing.T, folders ...string) {
	for _, folder := range folders {
		if err := filepath.WalkDir(folder, func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
}
