"""Makes a site of pages that are written to be read in the repository."""

import logging
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

DOCS = Path(__file__).parent
LINK_OUT_OF_DOCS = re.compile(r"\[([^\]]*)\]\((\.\./[^)#]*)[^)]*\)")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """The README is the first page."""
    readme = (DOCS.parent / "README.md").read_text(encoding="utf-8")
    seen_from_docs = readme.replace("](", "](../").replace("](../docs/", "](")
    files.append(File.generated(config, "index.md", content=seen_from_docs))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """The site has no source files, so a link to one is checked and becomes plain text."""

    def unlinked(link: re.Match[str]) -> str:
        if not (DOCS / link[2]).exists():
            logging.getLogger("mkdocs").warning("%s links to no file: %s", page.url, link[2])
        return link[1]

    return LINK_OUT_OF_DOCS.sub(unlinked, markdown)
