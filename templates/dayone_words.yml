# The words of the dayone views. Translate them here. A missing one falls back to English.
review: Year in Review
sections: Sections
years: Years
breadcrumbs: Breadcrumbs
nearby: Nearby entries
previous: Previous
next: Next
more: More
less: Less
photo_of: Photo from %date
date: "%month %day, %year"
months: [January, February, March, April, May, June, July, August, September, October, November, December]
no_year: "Nothing is published for the year %year. Run: npm run dayone:process %year"
no_category: "There is no category %category here. The categories are: %categories."
which_year: Give this view a year, such as year=%year.
no_layout: "There is no layout %layout. Choose grid, carousel or wall."
nothing: "Nothing is published yet. Run: npm run dayone:process"
