"""The check that the workflow's pages are put through finds what it should."""

from support.browser import faults_in


def test_each_kind_of_fault_is_found(tmp_path):
    (tmp_path / "bad.html").write_text(
        '<p style="width: 900px"><a href="gone.html">a</a><a href="#nowhere">b</a></p>'
        '<figure><img src="gone.png"><figcaption><a download href="data:,">CSV</a></figcaption>'
        "</figure><script>missing()</script>"
    )
    found = "\n".join(faults_in(tmp_path))
    for words in ("sideways", "gone.html", "#nowhere", "figure lacks", "gone.png", "not defined"):
        assert words in found
