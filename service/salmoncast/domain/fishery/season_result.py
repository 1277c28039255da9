"""The old address of `domain/season_result.py`."""

from salmoncast.domain.season_result import SeasonFigures as SeasonFigures
