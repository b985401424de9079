# The words of the dayone views. Translate them here. A missing one falls back to English.
review: Year in Review
post_opening: A look back at my %year.
years: Years
breadcrumbs: Breadcrumbs
nearby: Nearby entries
previous: Previous
next: Next
more: More
less: Less
read_note: Read the note
close: Close
to_top: Back to the top
photo_of: Photo from %date
also_in: Also in %year

date: "%month %day, %year"
# With another date, give the form that a review uses within its own year:
# short_date: "%day %month"
months: [January, February, March, April, May, June, July, August, September, October, November, December]
# If a month's name has another form within a date, as in Slavic languages, list those too:
# date_months: [stycznia, lutego, marca, …]
short_months: [Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec]
decimal_mark: "."
thousands_mark: ","

total: "%count entries"
one_entry: 1 entry
count_of: "%count %category"
one_of: "%category: 1"
comma: ","
and_more: and %count more
more_than: "%count more than in %year"
fewer_than: "%count fewer than in %year"
as_many: as many as in %year
in_year: "%count in %year"
best_of_year: Best of the year
by_month: Month by month
busiest_month: Busiest month
first_entry: First of the year
last_entry: Last of the year
favourite: Favourite
rating: "%rating out of 5 stars"
average: Average rating

in_numbers: The year in numbers
all_years: "%first to %last"
best_of_all: Best of all time
ratings: Ratings
most_often: Most often
on_average: "%count on average"
counted: from %count of %total
hours: hours
in_hours: "%count h"
in_minutes: "%count min"
oldest: Oldest
newest: Newest
longest: Longest
shortest: Shortest
largest: Largest
smallest: Smallest

search: Search
section: Section
lowest_rating: Rated at least
all: All

no_year: "Nothing is published for the year %year."
no_category: "There is no category %category here. The categories are: %categories."
which_year: Give this view a year, such as year=%year.
no_layout: "There is no layout %layout. Choose grid, carousel, wall or full."
no_sort: "There is no order %sort. Choose date or rating."
outdated: "These views are newer than the data of %years. Run: npm run dayone:process"
nothing: "Nothing is published yet. Run: npm run dayone:process"
