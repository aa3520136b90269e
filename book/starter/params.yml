# One report. Check it with `reddbook check`; build it with `reddbook build`.
# Paths start from the folder above this one.
format: 2

title: Simulated Creek Chinook salmon report
# subtitle: Annual report
# authors: [First author, Second author]
# agency: Your agency
# report_number: Technical Report 1
# date: March 2027
# logo: pages/logo.png
# word_reference: pages/house-style.docx   # a Word file whose styles to use
# paper: letter            # or a4

# The files in data/ are simulated, and every page says so. Delete this line once they are your own.
simulated: true

river: Simulated Creek
run: fall
# species: Chinook         # or [Chinook, coho]; rows of other species are left out
seed: 1                    # fixes every random draw

chapters:
  - page: pages/introduction.md
  # ANALYSES
  - page: pages/discussion.md
