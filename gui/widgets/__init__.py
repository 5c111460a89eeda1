"""Small parts that know no job: labels, questions, banners and progress."""
