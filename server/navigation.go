package server

import (
	"context"
	"path"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"loopscope/analysis"
	"loopscope/server/internal/position"
)

func (s *server) definition(_ context.Context, view *snapshot, offset int, _ positionParams) (any, error) {
	declaration, found := view.assistant.Definition(offset)
	if !found {
		return nil, nil
	}
	return s.locations(view, []analysis.Location{declaration})
}

type referenceParams struct {
	positionParams
	Context struct{ IncludeDeclaration bool }
}

func (s *server) references(ctx context.Context, view *snapshot, offset int, params referenceParams) (any, error) {
	return s.locations(view, view.assistant.References(ctx, offset, params.Context.IncludeDeclaration, s.client.folders))
}

func (s *server) locations(view *snapshot, places []analysis.Location) ([]protocol.Location, error) {
	files, err := s.byFile(view, places)
	converted := []protocol.Location{}
	for _, file := range files {
		for _, r := range file.ranges {
			converted = append(converted, protocol.Location{URI: uri.URI(file.uri), Range: r})
		}
	}
	return converted, err
}

// fileRanges are places in one file, as the client knows it. It has no version if it is not open.
type fileRanges struct {
	uri     documentURI
	version *int32
	ranges  []protocol.Range
}

// byFile converts places, of which those in one file stand together.
func (s *server) byFile(view *snapshot, places []analysis.Location) (files []fileRanges, _ error) {
	var mapper *position.Mapper
	for i, place := range places {
		if i == 0 || place.Path != places[i-1].Path {
			file, err := s.fileOf(view, place)
			if err != nil {
				return nil, err
			}
			files, mapper = append(files, file), position.NewMapper(place.Text, s.client.encoding)
		}
		last := &files[len(files)-1]
		last.ranges = append(last.ranges, mapper.Range(place.Span.Start, place.Span.End))
	}
	return files, nil
}

func (s *server) fileOf(view *snapshot, place analysis.Location) (fileRanges, error) {
	if place.BuiltIn {
		saved, err := s.previews.write(place.Path, path.Base(place.Path), place.Text)
		if err != nil {
			return fileRanges{}, requestFailed("cannot write out the library's contracts: %v", err)
		}
		return fileRanges{uri: documentURI(saved)}, nil
	}
	if place.Path != view.file.Path() {
		view = s.snapshotAt(place.Path)
	}
	switch {
	case view == nil:
		return fileRanges{uri: documentURI(uri.File(place.Path))}, nil
	case view.file.Text() != place.Text:
		return fileRanges{}, protocol.ErrContentModified
	}
	return fileRanges{uri: view.uri, version: &view.version}, nil
}
