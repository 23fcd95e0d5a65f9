"""The Expert panel: experts, scales, ratings, comparisons and questionnaires."""
